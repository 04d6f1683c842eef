#include "glsl/src/library.hpp"

#include <array>
#include <string_view>

#include "core/src/text.hpp"
#include "glsl/src/text.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "noise/src/random_vectors.hpp"

namespace karst::glsl {
namespace {

#include "library_files.inc"

/// In the order of Part.
constexpr std::array part_files{operations_glsl,     lookups_glsl,        lattice_glsl,
                                spots_glsl,          grid_noise_glsl,     simplex_noise_glsl,
                                random_vectors_glsl, cellular_noise_glsl, warps_glsl};

}  // namespace

void Library::use(Part part) {
    if (!parts_.insert(part).second) {
        return;
    }
    if (part > Part::lattice) {
        use(Part::lattice);
    }
    if (part > Part::random_vectors) {
        use(Part::random_vectors);
    }
    if (part == Part::warps) {
        use(Part::simplex_noise);
    }
    if (part == Part::random_vectors) {
        vectors_start_ = add_to_table(noise::random_vectors_2d);
        add_to_table(noise::random_vectors_3d);
    }
}

std::size_t Library::add_to_table(std::span<const float> numbers) {
    const auto [entry, is_new] = starts_.try_emplace(numbers.data(), table_.size());
    if (is_new) {
        table_.insert(table_.end(), numbers.begin(), numbers.end());
    }
    return entry->second;
}

std::string Library::code() const {
    std::string text = concat("const float karst_graph_far = ", literal(far_distance), ";\n");
    if (parts_.contains(Part::random_vectors)) {
        text += concat("const int karst_graph_vectors = ", vectors_start_, ";\n");
    }
    for (const Part part : parts_) {
        text.append("\n").append(part_files[static_cast<std::size_t>(part)]);
    }
    return text;
}

std::string_view Library::distance_code() {
    return distance_glsl;
}

}  // namespace karst::glsl
