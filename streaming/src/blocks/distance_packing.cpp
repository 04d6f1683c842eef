// A distance changes evenly from voxel to voxel, so it can be guessed from those before it. Only
// the error of that guess is kept, in steps of the stored precision. It is nearly always a small
// number, so the two upper bytes of the three are almost all zeros.
#include "streaming/src/blocks/distance_packing.hpp"

#include "core/src/standard_floats.hpp"
#include "streaming/src/blocks/distance_codes.hpp"

namespace karst::streaming {
namespace {

constexpr int dropped_bits = 13;
constexpr std::uint32_t firm_flag = 1U << 23U;

/// Neighbouring stored distances have neighbouring steps, and 0 has the step 0.
std::int32_t step_of(float distance) {
    const auto bits = std::bit_cast<std::uint32_t>(distance);
    const auto size = static_cast<std::int32_t>((bits & 0x7fffffffU) >> dropped_bits);
    return distance < 0 ? -size : size;
}

float distance_at(std::int32_t step) {
    const auto size =
        std::bit_cast<float>(static_cast<std::uint32_t>(std::abs(step)) << dropped_bits);
    return step < 0 ? -size : size;
}

/// Guesses each voxel of a mask, in order, from those that it has been told.
class Guesser {
public:
    explicit Guesser(const VoxelMask& mask) : mask_(mask) {}

    [[nodiscard]] std::int32_t guess(int voxel) const {
        return step_of(stored_distance(extrapolate(voxel)));
    }

    void tell(int voxel, float distance) {
        values_[voxel] = distance;
        last_ = distance;
    }

private:
    static constexpr int row = stored_block_size;
    static constexpr int layer = row * row;

    /// The voxel completes a parallelogram if it can, or else continues a line.
    [[nodiscard]] float extrapolate(int voxel) const {
        const Vec3i at = numbered_voxel(voxel);
        const bool left = at.x > 0 && mask_.has(voxel - 1);
        const bool behind = at.z > 0 && mask_.has(voxel - row);
        const bool below = at.y > 0 && mask_.has(voxel - layer);
        const auto back = [&](int steps) { return values_[voxel - steps]; };
        if (left && behind && mask_.has(voxel - row - 1)) {
            return back(1) + back(row) - back(row + 1);
        }
        if (left && below && mask_.has(voxel - layer - 1)) {
            return back(1) + back(layer) - back(layer + 1);
        }
        if (behind && below && mask_.has(voxel - layer - row)) {
            return back(row) + back(layer) - back(layer + row);
        }
        if (left && at.x > 1 && mask_.has(voxel - 2)) {
            return back(1) + back(1) - back(2);
        }
        return last_;
    }

    const VoxelMask& mask_;
    std::array<float, block_voxels> values_{};
    float last_ = 0;
};

/// Calls `visit(voxel, rank)` for each voxel of a mask.
template <class Visit>
void for_each_voxel(const VoxelMask& mask, const Visit& visit) {
    std::size_t rank = 0;
    for (int first = 0; first < block_voxels; first += 64) {
        for (std::uint64_t left = mask.words[first / 64]; left != 0; left &= left - 1) {
            visit(first + std::countr_zero(left), rank);
            ++rank;
        }
    }
}

}  // namespace

std::string pack_distances(const SparseChannel& channel) {
    const std::size_t count = channel.values.size() / sizeof(float);
    std::string bytes(packed_distance_width * count, 0);
    const StandardFloats standard_floats;
    Guesser guesser(channel.mask);
    for_each_voxel(channel.mask, [&](int voxel, std::size_t rank) {
        const auto bound = channel.at<float>(rank);
        const std::int32_t error = step_of(value_of(bound)) - guesser.guess(voxel);
        auto code = static_cast<std::uint32_t>(error < 0 ? -2 * error - 1 : 2 * error);
        code |= is_firm(bound) ? firm_flag : 0;
        for (std::size_t plane = 0; plane < packed_distance_width; ++plane) {
            bytes[plane * count + rank] = static_cast<char>(code >> 8 * plane);
        }
        guesser.tell(voxel, value_of(bound));
    });
    return bytes;
}

std::string unpack_distances(const VoxelMask& mask, std::string_view bytes, std::size_t number) {
    const std::size_t count = bytes.size() / packed_distance_width;
    std::string values(count * sizeof(float), 0);
    const StandardFloats standard_floats;
    Guesser guesser(mask);
    bool is_sound = true;
    for_each_voxel(mask, [&](int voxel, std::size_t rank) {
        std::uint32_t code = 0;
        for (std::size_t plane = 0; plane < packed_distance_width; ++plane) {
            code |= std::uint32_t{static_cast<std::uint8_t>(bytes[plane * count + rank])}
                    << 8 * plane;
        }
        const bool firm = (code & firm_flag) != 0;
        const auto half = static_cast<std::int32_t>((code & ~firm_flag) / 2);
        const std::int32_t step = guesser.guess(voxel) + (code % 2 == 0 ? half : -half - 1);
        is_sound = is_sound && std::abs(step) <= step_of(largest_stored_distance) &&
                   !(firm && number == stored::distance);
        const float distance = is_sound ? distance_at(step) : 0;
        guesser.tell(voxel, distance);
        const std::uint32_t bits = std::bit_cast<std::uint32_t>(distance) | (firm ? 1U : 0U);
        std::memcpy(&values[rank * sizeof bits], &bits, sizeof bits);
    });
    return is_sound ? values : "";
}

std::string distances_of_halves(std::string_view halves) {
    std::string values;
    values.reserve(2 * halves.size());
    for (ByteReader reader(halves); !reader.rest().empty();) {
        const auto half = reader.read<std::uint16_t>();
        const std::uint32_t size = half & 0x7fffU;
        const std::uint32_t rebiased = size == 0 ? 0 : size + (112U << 10U);
        append_bytes(values, (half & 0x8000U) << 16U | rebiased << dropped_bits);
    }
    return values;
}

}  // namespace karst::streaming
