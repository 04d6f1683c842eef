// Which part of a job is this process's.
#pragma once

#include <string_view>

#include "karst/core/result.hpp"

namespace karst::cli {

struct Shard {
    int index = 0;  ///< From 0.
    int count = 1;
};

/// From "K/N".
[[nodiscard]] Result<Shard> parse_shard(std::string_view text);

/// The rank that Open MPI, MPICH or Slurm gave this process; without one, the whole job.
[[nodiscard]] Result<Shard> shard_from_environment();

}  // namespace karst::cli
