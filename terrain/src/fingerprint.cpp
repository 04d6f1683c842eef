#include "terrain/src/fingerprint.hpp"

#include <bit>

namespace karst::terrain {

/// Saves hold it: never change how it is made.
Result<std::uint64_t> fingerprint_of(const world::WorldState& world) {
    if (const auto own = world.generator ? world.generator->fingerprint() : std::nullopt) {
        return *own;
    }
    constexpr int count = 1024;
    std::vector<Vec3> points(count);
    std::uint64_t random = 1;
    for (int i = 0; i < 3 * count; ++i) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        const int reach = 8 << i / 3 % 12;
        points[i / 3][i % 3] =
            static_cast<float>(static_cast<int>(random >> 33U) % (2 * reach) - reach);
    }
    VoxelBuffer voxels;
    const Result<> sampled =
        world::WorldState{world.generator, world.channels}.sample_unedited(points, voxels);
    if (!sampled && sampled.error().code == ErrorCode::out_of_memory) {
        return tl::unexpected(sampled.error());
    }
    if (!sampled) {
        return 0;
    }
    std::uint64_t hash = 14695981039346656037U;
    for (std::size_t i = 0; i < points.size(); ++i) {
        // Adding 0 turns -0 into 0.
        for (const std::uint64_t part :
             {std::uint64_t{std::bit_cast<std::uint32_t>(voxels.sdf[i] + 0.0F)},
              std::uint64_t{voxels.type[i]}, std::bit_cast<std::uint64_t>(voxels.materials[i])}) {
            hash = (hash ^ part) * 1099511628211U;
            hash ^= hash >> 32U;
        }
    }
    return hash | 1U;
}

}  // namespace karst::terrain
