// Four vertices take twelve words in each of a mesh's arrays, which is one vector or a few.
#include "mesher/src/blocky/quad_vertices.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mesher/src/blocky/quad_vertices.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <bit>

#include "core/src/simd_dispatch.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::mesher::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, 16>;
using Words = std::array<float, 16>;  ///< Twelve, and room for a whole vector.

static_assert(sizeof(Vec3) == 12 && sizeof(BlockVertex) == 12 &&
              offsetof(BlockVertex, texture) == 8 && offsetof(BlockVertex, light) == 10);

/// By occlusion: the third word of each BlockVertex, but for its texture.
alignas(64) constexpr std::array<std::array<std::uint32_t, 16>, 256> light_words = [] {
    std::array<std::array<std::uint32_t, 16>, 256> table{};
    for (int occlusion = 0; occlusion < 256; ++occlusion) {
        for (int corner = 0; corner < 4; ++corner) {
            table[occlusion][3 * corner + 2] =
                std::uint32_t{light_at(static_cast<Occlusion>(occlusion), corner)} << 16U;
        }
    }
    return table;
}();
constexpr std::array<std::uint32_t, 16> third_words{0, 0, ~0U, 0, 0, ~0U, 0, 0, ~0U, 0, 0, ~0U};

/// Three coordinates of each corner, along axes that are each one of the world's or its opposite.
/// Each lane picks its own byte of a quad's block, and of its size.
struct alignas(64) Formula {
    using Integers = hn::RebindToSigned<Tag>;

    Formula() = default;
    Formula(int side, const std::array<Vec3, 3>& axes) {
        for (int word = 0; word < 12; ++word) {
            const Vec3& direction = axes[word % 3];
            const int axis = direction.x != 0 ? 0 : direction.y != 0 ? 1 : 2;
            const bool is_u = axis == u_axis[side / 2];
            const bool is_far = (word / 3 & (is_u ? 1 : 2)) != 0 && axis != side / 2;
            block_shifts[word] = 24 - 8 * axis;
            size_shifts[word] = is_u ? 0 : 8;
            size_masks[word] = is_far ? 255 : 0;
            lifts[word] = axis == side / 2 ? side % 2 : 0;
            signs[word] = direction[axis];
        }
    }

    [[nodiscard]] HWY_INLINE hn::Vec<Tag> at(hn::Vec<Integers> block, hn::Vec<Integers> size,
                                             std::size_t word) const {
        const Integers tag;
        const auto cells =
            hn::ShiftRight<24>(block << hn::Load(tag, &block_shifts[word])) +
            (size >> hn::Load(tag, &size_shifts[word]) & hn::Load(tag, &size_masks[word])) +
            hn::Load(tag, &lifts[word]);
        return hn::ConvertTo(Tag(), cells) * hn::Load(Tag(), &signs[word]);
    }

    std::array<std::int32_t, 16> block_shifts{};
    std::array<std::int32_t, 16> size_shifts{};
    std::array<std::int32_t, 16> size_masks{};
    std::array<std::int32_t, 16> lifts{};
    Words signs{};
};
static_assert(offsetof(Quad, block) == 0 && offsetof(Quad, width) == 4 &&
              offsetof(Quad, height) == 5);

class VertexWriter {
public:
    static constexpr std::size_t batch = 64;

    explicit VertexWriter(const BlockTable& table) : table_(table) {}

    void append(std::span<const Quad> quads, Mesh& mesh) {
        for (std::size_t i = 0; i < quads.size(); ++i) {
            write(quads[i], 12 * i);
        }
        const auto flush = [&](const auto& made, auto& vertices) {
            vertices.insert(vertices.end(), made.begin(), made.begin() + 4 * quads.size());
        };
        flush(positions_, mesh.positions);
        flush(normals_, mesh.normals);
        flush(looks_, mesh.block_vertices);
    }

private:
    template <class Vertices>
    static float* words_of(Vertices& vertices) {
        return reinterpret_cast<float*>(vertices.data());
    }

    void turn_to(int side, const FaceLook& look) {
        side_ = side;
        turn_ = look.turn;
        position_ = {side, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}};
        place_ = {side, {look.right, look.down, Vec3(0)}};
        for (int word = 0; word < 12; ++word) {
            normal_[word] = static_cast<float>(outwards(side)[word % 3]);
        }
    }

    HWY_INLINE void write(const Quad& quad, std::size_t first) {
        const FaceLook& look = table_[quad.type].faces[quad.side];
        if (quad.side != side_ || look.turn != turn_) {
            turn_to(quad.side, look);
        }
        const Tag tag;
        const hn::RebindToUnsigned<Tag> bits;
        const auto integers = std::bit_cast<std::array<std::int32_t, sizeof(Quad) / 4>>(quad);
        const auto block = hn::Set(Formula::Integers(), integers[0]);
        const auto size = hn::Set(Formula::Integers(), integers[1]);
        const auto step = hn::Set(tag, static_cast<float>(1 << quad.lod));
        const auto texture = hn::Set(bits, table_.textures_are_types ? quad.type : look.texture);
        for (std::size_t word = 0; word < 12; word += hn::Lanes(tag)) {
            const auto is_third = hn::LoadU(bits, &third_words[word]);
            const auto place = hn::BitCast(bits, place_.at(block, size, word) * step);
            const auto rest =
                (texture & is_third) | hn::LoadU(bits, &light_words[quad.occlusion][word]);
            hn::StoreU(position_.at(block, size, word) * step, tag,
                       words_of(positions_) + first + word);
            hn::StoreU(hn::LoadU(tag, &normal_[word]), tag, words_of(normals_) + first + word);
            hn::StoreU(hn::BitCast(tag, hn::AndNot(is_third, place) | rest), tag,
                       words_of(looks_) + first + word);
        }
    }

    const BlockTable& table_;
    int side_ = no_side;
    int turn_ = 0;
    Formula position_;
    Formula place_;
    Words normal_{};
    // A batch stays in the processor's cache, and spares the mesh's arrays from being cleared
    // first.
    std::array<Vec3, 4 * batch + 2> positions_{};
    std::array<Vec3, 4 * batch + 2> normals_{};
    std::array<BlockVertex, 4 * batch + 2> looks_;
};

void append_all(std::span<const Quad> quads, const BlockTable& table, Mesh& mesh) {
    VertexWriter writer(table);
    for (std::size_t first = 0; first < quads.size(); first += VertexWriter::batch) {
        writer.append(quads.subspan(first, std::min(VertexWriter::batch, quads.size() - first)),
                      mesh);
    }
}

}  // namespace
}  // namespace karst::mesher::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::mesher {

void append_vertices(std::span<const Quad> quads, const BlockTable& table, SimdLevel simd,
                     Mesh& mesh) {
    KARST_SIMD_SELECT(simd, append_all)(quads, table, mesh);
}

}  // namespace karst::mesher
#endif
