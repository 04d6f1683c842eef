// A fingerprint has two parts. A hash of voxels at fixed points works for any generator and in any
// release, but misses what is small or rare. A hash of the formulas misses nothing, but depends on
// how Karst compiles a graph. So it is stored with the number of its scheme, and is compared only
// with one of the same scheme. docs/save-format.md has the bits.
#include "terrain/src/fingerprint.hpp"

#include <bit>

#include "core/src/fail.hpp"
#include "core/src/hashing.hpp"

namespace karst::terrain {
namespace {

/// Raise it with any change that gives an existing world another formula_hash(), such as lowering a
/// node to other operations. The test Fingerprints.OfTheExampleWorldsStayOrChangeTheirScheme tells.
constexpr std::uint64_t formula_scheme = 1;
constexpr std::uint64_t own_scheme = 127;  ///< The rest is from Generator::fingerprint().

constexpr std::uint64_t sample_bits = ~std::uint64_t{0} << 40U;
constexpr std::uint64_t scheme_bits = 0xff;

/// A fingerprint with its lowest bit set is all samples, and has the scheme 0.
std::uint64_t scheme_of(std::uint64_t fingerprint) {
    return (fingerprint & 1U) != 0 ? 0 : (fingerprint & scheme_bits) >> 1U;
}

std::optional<std::uint64_t> own_fingerprint(const world::WorldState& world) {
    const auto own = world.generator ? world.generator->fingerprint() : std::nullopt;
    return own ? std::optional((hash_of(*own) & ~scheme_bits) | own_scheme << 1U) : std::nullopt;
}

/// The bits below `sample_bits`.
std::optional<std::uint64_t> formula_part(const world::WorldState& world) {
    const auto hash = world.generator ? world.generator->formula_hash() : std::nullopt;
    if (!hash) {
        return std::nullopt;
    }
    return (hash_of(*hash) & ~sample_bits & ~scheme_bits) | formula_scheme << 1U;
}

/// Odd, or 0 if the generator fails. Saves hold it: never change how it is made.
Result<std::uint64_t> hash_samples(const world::WorldState& world) {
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

}  // namespace

Result<std::uint64_t> fingerprint_of(const world::WorldState& world) {
    if (const std::optional<std::uint64_t> own = own_fingerprint(world)) {
        return *own;
    }
    KARST_ASSIGN(const std::uint64_t samples, hash_samples(world));
    const std::optional<std::uint64_t> formulas = formula_part(world);
    return samples != 0 && formulas ? (samples & sample_bits) | *formulas : samples;
}

Result<bool> fits_fingerprint(const world::WorldState& world, std::uint64_t stored) {
    if (scheme_of(stored) == own_scheme) {
        return own_fingerprint(world) == stored;
    }
    KARST_ASSIGN(const std::uint64_t samples, hash_samples(world));
    if (scheme_of(stored) == 0) {
        return samples == stored;
    }
    const std::optional<std::uint64_t> formulas =
        scheme_of(stored) == formula_scheme ? formula_part(world) : std::nullopt;
    return (samples & sample_bits) == (stored & sample_bits) &&
           (!formulas || *formulas == (stored & ~sample_bits));
}

}  // namespace karst::terrain
