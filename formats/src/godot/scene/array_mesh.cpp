// The layout is that of Godot's RenderingServer. Up to 4.1, a vertex's position, normal and tangent
// follow each other. From 4.2 on, all the positions come first, and may be compressed to 16 bits
// within the surface's box. Colours and texture coordinates are interleaved in a second array.
#include "formats/src/godot/scene/array_mesh.hpp"

#include <glm/vec2.hpp>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"
#include "formats/src/godot/scene/conversion.hpp"

namespace karst::formats::godot {
namespace {

// Bits of a surface's "format".
constexpr std::uint64_t has_color = 1U << 3U;
constexpr std::uint64_t has_uv = 1U << 4U;
constexpr std::uint64_t has_flat_positions = 1U << 25U;
constexpr std::uint64_t is_compressed = 1U << 29U;
constexpr std::uint64_t has_positions_first = std::uint64_t{1} << 35U;

constexpr double triangles = 3;

class SurfaceReader {
public:
    SurfaceReader(const Value& surface, std::uint64_t format, std::size_t count)
        : surface_(surface), format_(format), count_(count) {}

    Result<> append_vertices(Mesh& mesh) const {
        const std::string& bytes = surface_["vertex_data"].text;
        const std::size_t width = has(is_compressed) ? 8 : 12;
        const std::size_t stride = has(has_positions_first) ? width : bytes.size() / count_;
        const std::optional<std::vector<double>> box = Object::numbers_of(surface_["aabb"], 6);
        if (stride < width || bytes.size() < stride * count_ || (has(is_compressed) && !box)) {
            return fail(ErrorCode::damaged, "its vertices are cut short");
        }
        for (std::size_t i = 0; i < count_; ++i) {
            ByteReader vertex(std::string_view(bytes).substr(i * stride));
            Vec3 position(0);
            for (int axis = 0; axis < 3; ++axis) {
                position[axis] = has(is_compressed)
                                     ? static_cast<float>((*box)[axis] +
                                                          (*box)[3 + axis] *
                                                              vertex.read<std::uint16_t>() / 65535)
                                     : vertex.read<float>();
            }
            const glm::vec2 uv = uv_of(i);
            mesh.positions.push_back(position);
            mesh.block_vertices.push_back({uv.x, uv.y});
        }
        return {};
    }

    Result<> append_indices(std::size_t first_vertex, Mesh& mesh) const {
        const std::string& bytes = surface_["index_data"].text;
        const bool is_short = count_ <= 65536;
        const std::size_t index_count = bytes.empty() ? count_ : bytes.size() / (is_short ? 2 : 4);
        ByteReader reader(bytes);
        for (std::size_t first = 0; first + 2 < index_count; first += 3) {
            std::array<std::size_t, 3> corners{first, first + 1, first + 2};
            for (std::size_t& corner : corners) {
                if (!bytes.empty()) {
                    corner = is_short ? reader.read<std::uint16_t>() : reader.read<std::uint32_t>();
                }
                if (corner >= count_) {
                    return fail(ErrorCode::damaged, "a triangle uses a vertex that is not there");
                }
            }
            // Godot's triangles are clockwise.
            for (const std::size_t corner : {corners[0], corners[2], corners[1]}) {
                mesh.indices.push_back(static_cast<std::uint32_t>(first_vertex + corner));
            }
        }
        return {};
    }

private:
    [[nodiscard]] bool has(std::uint64_t bit) const { return (format_ & bit) != 0; }

    [[nodiscard]] glm::vec2 uv_of(std::size_t vertex) const {
        const std::string& bytes = surface_["attribute_data"].text;
        if (!has(has_uv)) {
            return glm::vec2(0);
        }
        ByteReader reader(bytes);
        reader.take(vertex * (bytes.size() / count_) + (has(has_color) ? 4 : 0));
        const std::vector<double> scale =
            Object::numbers_of(surface_["uv_scale"], 4).value_or(std::vector(4, 0.0));
        glm::vec2 uv(0);
        for (int axis = 0; axis < 2; ++axis) {
            if (has(is_compressed)) {
                const double share = reader.read<std::uint16_t>() / 65535.0;
                uv[axis] = static_cast<float>(scale[0] != 0 ? (share - 0.5) * scale[axis] : share);
            } else {
                uv[axis] = reader.read<float>();
            }
        }
        return uv;
    }

    const Value& surface_;
    std::uint64_t format_;
    std::size_t count_;
};

}  // namespace

Result<> append_surface(const Value& surface, Mesh& mesh) {
    const double format = surface["format"].number;
    const double count = surface["vertex_count"].number;
    if (!(format >= 0 && format < 0x1p53 && count >= 1 && count < 0x1p31)) {
        return fail(ErrorCode::damaged, "a surface has no vertices");
    }
    if (surface["primitive"].number != triangles ||
        (static_cast<std::uint64_t>(format) & has_flat_positions) != 0) {
        return fail("a surface is not a list of triangles in 3D");
    }
    const SurfaceReader reader(surface, static_cast<std::uint64_t>(format),
                               static_cast<std::size_t>(count));
    const std::size_t first_vertex = mesh.positions.size();
    KARST_TRY(reader.append_vertices(mesh));
    return reader.append_indices(first_vertex, mesh);
}

}  // namespace karst::formats::godot
