#include <tiny_obj_loader.h>

#include <cmath>
#include <sstream>

#include "core/src/encoding.hpp"
#include "core/src/fail.hpp"
#include "formats/src/meshes/mesh_formats.hpp"

namespace karst::formats {

Result<Mesh> read_obj(std::string_view bytes) {
    // Names and comments do not matter here, so a legacy code page does not either.
    std::istringstream text(decode_text(bytes).value_or(std::string(bytes)));
    text.exceptions(std::ios::badbit);  // Or running out of memory would look like the end.
    tinyobj::attrib_t attributes;
    std::vector<tinyobj::shape_t> shapes;
    std::vector<tinyobj::material_t> materials;
    std::string warning;
    std::string error;
    if (!tinyobj::LoadObj(&attributes, &shapes, &materials, &warning, &error, &text)) {
        return fail(ErrorCode::damaged, "not a valid OBJ (", printable(trim(error)),
                    "); export it again");
    }
    constexpr std::string_view missing_vertex =
        "a face uses a vertex that is not there; export it again";
    // The loader drops such faces, and only warns.
    if (warning.find("invalid vertex index") != std::string::npos ||
        warning.find("Vertex indices out of bounds") != std::string::npos) {
        return fail(ErrorCode::damaged, missing_vertex);
    }
    // A corner has its own texture coordinates, so each becomes a vertex.
    Mesh mesh;
    const auto part_of = [](const std::vector<tinyobj::real_t>& numbers, int item, int width) {
        const bool exists = item >= 0 && item < std::ssize(numbers) / width;
        return std::span(numbers).subspan(exists ? item * width : 0, exists ? width : 0);
    };
    const auto level = [](float share) {
        return static_cast<std::uint8_t>(
            std::lround(std::fmin(std::fmax(share, 0.0F), 1.0F) * 255));
    };
    for (const tinyobj::shape_t& shape : shapes) {
        for (const tinyobj::index_t& corner : shape.mesh.indices) {
            const auto at = part_of(attributes.vertices, corner.vertex_index, 3);
            const auto rgb = part_of(attributes.colors, corner.vertex_index, 3);
            const auto uv = part_of(attributes.texcoords, corner.texcoord_index, 2);
            if (at.empty()) {
                return fail(ErrorCode::damaged, missing_vertex);
            }
            mesh.indices.push_back(static_cast<std::uint32_t>(mesh.positions.size()));
            mesh.positions.emplace_back(at[0], at[1], at[2]);
            mesh.colors.push_back(rgb.empty() ? Color{}
                                              : Color{level(rgb[0]), level(rgb[1]), level(rgb[2])});
            mesh.block_vertices.push_back(uv.empty() ? BlockVertex{}
                                                     : BlockVertex{uv[0], 1 - uv[1]});
        }
    }
    return mesh;
}

}  // namespace karst::formats
