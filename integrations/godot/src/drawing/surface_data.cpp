// Godot's compressed position is three 16-bit shares of the surface's box. Given a box of 65,535
// steps, those are Karst's packed positions as they are. Its normal is the z axis of a rotation,
// stored as an axis and an angle. Half a turn about the direction midway between z and the normal
// is such a rotation, so the angle is a constant.
#include "integrations/godot/src/drawing/surface_data.hpp"

#include <cmath>
#include <cstring>
#include <glm/geometric.hpp>

namespace karst::godot {
namespace {

// Bits of RenderingServer.ArrayFormat.
constexpr std::int64_t has_position_and_frame = 0b111;
constexpr std::int64_t has_color = 1 << 3;
constexpr std::int64_t has_uv = 1 << 4;
constexpr std::int64_t has_uv2 = 1 << 5;
constexpr std::int64_t has_indices = 1 << 12;
constexpr std::int64_t is_compressed = 1 << 29;
constexpr std::int64_t format_version_2 = std::int64_t{1} << 35;

/// A custom attribute of 1 to 4 floats.
constexpr std::int64_t has_floats(int slot, std::int64_t count) {
    const std::int64_t format = 3 + count;  // From ARRAY_CUSTOM_R_FLOAT on.
    return std::int64_t{1} << (6 + slot) | format << (13 + 3 * slot);
}

constexpr int triangles = 3;  // RenderingServer.PRIMITIVE_TRIANGLES
constexpr std::uint16_t half_turn = 65535;
constexpr float steps = 65535;

using AxisCode = std::array<std::uint16_t, 2>;

AxisCode axis_for(const std::array<std::int8_t, 2>& packed_normal) {
    const glm::vec2 square = glm::vec2(packed_normal[0], packed_normal[1]) / 127.0F;
    Vec3 normal(square, 1 - std::abs(square.x) - std::abs(square.y));
    const float fold = std::max(-normal.z, 0.0F);
    normal.x -= std::copysign(fold, normal.x);
    normal.y -= std::copysign(fold, normal.y);

    // The axis never points below the plane of x and y, so its octahedral form needs no fold.
    const Vec3 axis = normal + Vec3(0, 0, glm::length(normal));
    const float size = std::abs(axis.x) + std::abs(axis.y) + axis.z;
    const glm::vec2 point = size > 1e-6F ? glm::vec2(axis) / size : glm::vec2(1, 0);
    const auto code = [](float coordinate) {
        return static_cast<std::uint16_t>(std::lrint((coordinate + 1) * (steps / 2)));
    };
    return {code(point.x), code(point.y)};
}

/// By BlockVertex::light: what an sRGB colour is multiplied by, out of 256.
const std::array<int, 256>& occlusion_factors() {
    static const std::array<int, 256> factors = [] {
        std::array<int, 256> table{};
        for (std::size_t light = 0; light < table.size(); ++light) {
            const double linear = 0.3 + 0.7 * static_cast<double>(light) / 255;
            table[light] = static_cast<int>(std::lround(256 * std::pow(linear, 1 / 2.2)));
        }
        return table;
    }();
    return factors;
}

class SurfaceWriter {
public:
    SurfaceWriter(const PackedMesh& mesh, const PackedPart& part)
        : layout_(mesh.layout),
          indices_(mesh.buffers.indices.subspan(part.first_index, part.index_count)) {
        // Parts share Karst's vertex buffer, while each surface has its own.
        const auto [least, most] = std::minmax_element(indices_.begin(), indices_.end());
        first_index_ = *least;
        count_ = *most - *least + 1U;
        vertices_ = &mesh.buffers.vertices[(part.base_vertex + first_index_) * layout_.stride];
        if (layout_.attributes_offset) {
            floats_ = std::min<std::size_t>((layout_.stride - *layout_.attributes_offset) / 4, 12);
        }
    }

    [[nodiscard]] Variant write(const Vec3d& corner) const {
        const Aabb box{Vec3(corner) + layout_.position_bias, Vec3(steps * layout_.position_scale)};
        const float uv_range = layout_.block_offset ? steps * layout_.uv_scale : 0;
        return Variant::dictionary({{"primitive", triangles},
                                    {"format", format()},
                                    {"vertex_count", count_},
                                    {"vertex_data", vertex_data()},
                                    {"attribute_data", attribute_data()},
                                    {"index_count", indices_.size()},
                                    {"index_data", index_data()},
                                    {"aabb", box},
                                    {"uv_scale", glm::vec4(uv_range, uv_range, 0, 0)}});
    }

private:
    template <class T>
    [[nodiscard]] T read(std::size_t vertex, std::size_t offset) const {
        T value;
        std::memcpy(&value, vertices_ + vertex * layout_.stride + offset, sizeof value);
        return value;
    }

    template <class T>
    static void put(char*& out, const T& value) {
        std::memcpy(out, &value, sizeof value);
        out += sizeof value;
    }

    [[nodiscard]] std::int64_t format() const {
        std::int64_t bits = has_position_and_frame | has_indices | is_compressed | format_version_2;
        if (layout_.block_offset) {
            bits |= has_color | has_uv | has_floats(0, 1);
        } else {
            bits |= layout_.color_offset ? has_color : 0;
            bits |= layout_.materials_offset ? has_uv | has_uv2 : 0;
        }
        for (int slot = 1, left = static_cast<int>(floats_); left > 0; ++slot, left -= 4) {
            bits |= has_floats(slot, std::min(left, 4));
        }
        return bits;
    }

    /// All positions and angles, and then all axes.
    [[nodiscard]] Variant vertex_data() const {
        Variant data = Variant::packed<char>(12 * count_);
        char* positions = data.writable<char>().data();
        char* axes = positions + 8 * count_;
        for (std::size_t vertex = 0; vertex < count_; ++vertex) {
            const auto packed = read<PackedVertex>(vertex, 0);
            put(positions, packed.position);
            put(positions, half_turn);
            put(axes, axis_for(packed.normal));
        }
        return data;
    }

    [[nodiscard]] Variant attribute_data() const {
        const std::size_t smooth_bytes =
            (layout_.color_offset ? 4 : 0) + (layout_.materials_offset ? 8 : 0);
        const std::size_t stride = (layout_.block_offset ? 12 : smooth_bytes) + 4 * floats_;
        Variant data = Variant::packed<char>(stride * count_);
        char* out = data.writable<char>().data();
        for (std::size_t vertex = 0; vertex < count_ && stride > 0; ++vertex) {
            if (layout_.block_offset) {
                put_block_attributes(out, vertex);
            } else {
                put_smooth_attributes(out, vertex);
            }
            for (std::size_t number = 0; number < floats_; ++number) {
                put(out, read<float>(vertex, *layout_.attributes_offset + 4 * number));
            }
        }
        return data;
    }

    void put_smooth_attributes(char*& out, std::size_t vertex) const {
        if (layout_.color_offset) {
            put(out, read<Color>(vertex, *layout_.color_offset));
        }
        if (layout_.materials_offset) {
            put(out, read<MaterialBlend>(vertex, *layout_.materials_offset));
        }
    }

    void put_block_attributes(char*& out, std::size_t vertex) const {
        const auto block = read<PackedBlockVertex>(vertex, *layout_.block_offset);
        const Color tint =
            layout_.color_offset ? read<Color>(vertex, *layout_.color_offset) : Color{};
        put(out, occluded(tint, block.light));
        for (const std::int16_t coordinate : block.uv) {
            put(out, static_cast<std::uint16_t>(coordinate + 32768));
        }
        put(out, static_cast<float>(block.texture));
    }

    [[nodiscard]] Variant index_data() const {
        Variant data = Variant::packed<char>(indices_.size_bytes());
        char* out = data.writable<char>().data();
        const std::uint16_t first = first_index_;
        for (const std::uint16_t index : indices_) {
            put(out, static_cast<std::uint16_t>(index - first));
        }
        return data;
    }

    const PackedLayout& layout_;
    std::span<const std::uint16_t> indices_;
    std::uint16_t first_index_ = 0;
    std::size_t count_ = 0;  ///< Of vertices.
    const std::byte* vertices_ = nullptr;
    std::size_t floats_ = 0;  ///< The graph's attributes that a vertex passes on.
};

}  // namespace

Color occluded(Color tint, std::uint8_t light) {
    for (std::uint8_t* channel : {&tint.red, &tint.green, &tint.blue}) {
        *channel = static_cast<std::uint8_t>(*channel * occlusion_factors()[light] / 256);
    }
    return tint;
}

Variant surface_data(const PackedMesh& mesh, const PackedPart& part, const Vec3d& corner) {
    return SurfaceWriter(mesh, part).write(corner);
}

}  // namespace karst::godot
