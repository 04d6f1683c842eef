#include "bake/shard.hpp"

#include <cmath>
#include <cstdlib>

#include "core/src/fail.hpp"

namespace karst::cli {

Result<Shard> parse_shard(std::string_view text) {
    const std::size_t slash = std::min(text.find('/'), text.size());
    const double index = parse_number(text.substr(0, slash)).value_or(-1);
    const double count = parse_number(text.substr(std::min(slash + 1, text.size()))).value_or(-1);
    if (!(index >= 0 && index < count && count <= 1e6) ||
        index + count != std::floor(index) + std::floor(count)) {
        return fail("found ", quote(text), "; write K/N, with K from 0 to N - 1");
    }
    return Shard{static_cast<int>(index), static_cast<int>(count)};
}

Result<Shard> shard_from_environment() {
    // A batch script has Slurm's variables too, but runs alone until it calls srun.
    const bool is_batch_script =
        std::getenv("SLURM_JOB_ID") != nullptr && std::getenv("SLURM_STEP_ID") == nullptr;
    const std::array<std::pair<const char*, const char*>, 3> names{
        {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
         {"PMI_RANK", "PMI_SIZE"},
         {"SLURM_PROCID", "SLURM_NTASKS"}}};
    for (const auto& [rank, size] : std::span(names).first(is_batch_script ? 2 : 3)) {
        if (std::getenv(rank) != nullptr && std::getenv(size) != nullptr) {
            return within(concat(rank, '/', size),
                          parse_shard(concat(std::getenv(rank), '/', std::getenv(size))));
        }
    }
    return Shard{};
}

}  // namespace karst::cli
