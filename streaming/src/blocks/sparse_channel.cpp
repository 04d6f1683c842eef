// A sparse channel is a mask with a bit for each voxel, and the values of the set bits, packed in
// order. So a voxel's value is found by counting the bits before it, which is its "rank". Edits
// come in runs along x, and everything here moves a run at a time, never a voxel.
#include "streaming/src/blocks/sparse_channel.hpp"

#include <cstring>
#include <utility>

#include "core/src/assert.hpp"

namespace karst::streaming {
namespace {

constexpr std::uint64_t bits_below(int count) {
    return count < 64 ? (std::uint64_t{1} << count) - 1 : ~std::uint64_t{0};
}

/// Bits 0, 2, 4 and so on of a row, as a byte.
constexpr std::uint64_t even_bits(std::uint64_t row) {
    row &= 0x5555U;
    row = (row | row >> 1U) & 0x3333U;
    row = (row | row >> 2U) & 0x0f0fU;
    return (row | row >> 4U) & 0xffU;
}

/// Walks the rows of a child that the coarser lattice passes through.
class ChildRows {
public:
    ChildRows() = default;
    explicit ChildRows(const ChannelPatch* patch) : patch_(patch) {}

    [[nodiscard]] bool touches_layer(int y) const {
        if (patch_ == nullptr) {
            return false;
        }
        const std::uint64_t* const words = &patch_->touched.words[y * 4];
        return (words[0] | words[1] | words[2] | words[3]) != 0;
    }

    /// Appends a row's even voxels to `parent`, at the voxel `to`. Rows must come in order.
    template <std::size_t Width>
    void take(int row, int to, ChannelPatch& parent, char*& out) {
        if (patch_ == nullptr) {
            return;
        }
        const std::uint64_t touched = even_bits(patch_->touched.row(row));
        if (touched == 0) {
            return;
        }
        const VoxelMask& mask = patch_->put.mask;
        for (; word_ < row / 64; ++word_) {
            before_word_ += count_bits(mask.words[word_]);
        }
        const std::size_t rank =
            before_word_ + count_bits(mask.words[word_] & bits_below(row % 64));
        const char* value = patch_->put.values.data() + rank * Width;
        parent.touched.set(to, touched);
        parent.put.mask.set(to, even_bits(mask.row(row)));
        const char* const end = patch_->put.values.data() + patch_->put.values.size();
        for_each_run(mask.row(row), [&](int first, int count) {
            const char* const even = value + first % 2 * Width;
            const int evens = (count + 1 - first % 2) / 2;
            // A fixed count is faster than one that cannot be predicted; the next run overwrites
            // what is too much.
            const auto copy = [&](int values) {
                for (int i = 0; i < values; ++i) {
                    std::memcpy(out + i * Width, even + 2 * i * Width, Width);
                }
            };
            const bool can_read_a_row = end - even >= std::ptrdiff_t{16 * Width};
            if (can_read_a_row) {
                copy(8);
            } else {
                copy(evens);
            }
            out += evens * Width;
            value += count * Width;
        });
    }

private:
    const ChannelPatch* patch_ = nullptr;
    int word_ = 0;                 ///< Of the mask: the one that holds the last row taken.
    std::size_t before_word_ = 0;  ///< How many values the words before it have.
};

/// Each row of the parent is the even voxels of a row of two children, side by side along x.
template <std::size_t Width>
std::unique_ptr<ChannelPatch> coarsened_at_width(
    const std::array<const ChannelPatch*, 8>& children) {
    std::array<ChildRows, 8> rows;
    for (std::size_t child = 0; child < rows.size(); ++child) {
        rows[child] = ChildRows(children[child]);
    }
    auto parent = std::make_unique<ChannelPatch>();
    std::array<char, (block_voxels + 8) * Width> values;
    char* out = values.data();
    for (int y = 0; y < stored_block_size; ++y) {
        for (int half = 0; half < 2; ++half) {
            ChildRows& left = rows[y / 8 * 4 + half * 2];
            ChildRows& right = rows[y / 8 * 4 + half * 2 + 1];
            if (!left.touches_layer(2 * y % 16) && !right.touches_layer(2 * y % 16)) {
                continue;
            }
            for (int z = 8 * half; z < 8 * half + 8; ++z) {
                const int row = voxel_number({0, 2 * y, 2 * z});
                left.take<Width>(row, voxel_number({0, y, z}), *parent, out);
                right.take<Width>(row, voxel_number({8, y, z}), *parent, out);
            }
        }
    }
    parent->put.values.assign(values.data(), out);
    return parent->touched.empty() ? nullptr : std::move(parent);
}

}  // namespace

std::size_t VoxelMask::count() const {
    std::size_t sum = 0;
    for (const std::uint64_t word : words) {
        sum += count_bits(word);
    }
    return sum;
}

/// It merges two packed arrays. For each run of touched voxels it copies the old values up to the
/// run, sets aside those within it for the undo, and copies the new ones.
void apply_patch(const SparseChannel& channel, const ChannelPatch& patch, std::size_t width,
                 SparseChannel& result, ChannelPatch* undo) {
    for (std::size_t i = 0; i < result.mask.words.size(); ++i) {
        result.mask.words[i] =
            (channel.mask.words[i] & ~patch.touched.words[i]) | patch.put.mask.words[i];
    }
    const char* old = channel.values.data();
    const char* put = patch.put.values.data();
    const char* const old_end = old + channel.values.size();
    const char* const put_end = put + patch.put.values.size();
    PackedValues out;
    PackedValues displaced;
    std::size_t kept = 0;  // Untouched values are copied together, just before the next new one.
    for (std::size_t i = 0; i < result.mask.words.size(); ++i) {
        std::uint64_t left = channel.mask.words[i];  // Old voxels that are not yet passed.
        for_each_run(patch.touched.words[i], [&](int first, int count) {
            const std::uint64_t run = bits_below(count) << first;
            kept += count_bits(left & bits_below(first));
            out.take(old, old_end, kept * width);
            kept = 0;
            displaced.take(old, old_end, count_bits(left & run) * width);
            out.take(put, put_end, count_bits(patch.put.mask.words[i] & run) * width);
            left &= ~bits_below(first + count);
        });
        kept += count_bits(left);
    }
    out.take(old, old_end, kept * width);
    KARST_ASSERT(old == old_end && put == put_end);
    result.values = out.bytes();
    if (undo != nullptr) {
        for (std::size_t i = 0; i < result.mask.words.size(); ++i) {
            undo->touched.words[i] = patch.touched.words[i];
            undo->put.mask.words[i] = channel.mask.words[i] & patch.touched.words[i];
        }
        undo->put.values = displaced.bytes();
    }
}

std::unique_ptr<ChannelPatch> coarsened(const std::array<const ChannelPatch*, 8>& children,
                                        std::size_t width) {
    KARST_ASSERT(width == 2 || width == 4 || width == 8);
    return width == 2   ? coarsened_at_width<2>(children)
           : width == 4 ? coarsened_at_width<4>(children)
                        : coarsened_at_width<8>(children);
}

ChannelPatch sparing(const ChannelPatch& patch, const VoxelMask& taken, std::size_t width) {
    ChannelPatch rest{patch.touched, {}};
    apply_patch(patch.put, {taken, {}}, width, rest.put);
    for (std::size_t i = 0; i < taken.words.size(); ++i) {
        rest.touched.words[i] &= ~taken.words[i];
    }
    return rest;
}

}  // namespace karst::streaming
