#include <tiny_obj_loader.h>

#include <sstream>

#include "core/encoding.hpp"
#include "core/fail.hpp"
#include "formats/meshes/mesh_formats.hpp"

namespace karst::formats {

Result<Mesh> read_obj(std::string_view bytes) {
    // Names and comments do not matter here, so a legacy code page does not either.
    std::istringstream text(decode_text(bytes).value_or(std::string(bytes)));
    tinyobj::attrib_t attributes;
    std::vector<tinyobj::shape_t> shapes;
    std::vector<tinyobj::material_t> materials;
    std::string warning;
    std::string error;
    if (!tinyobj::LoadObj(&attributes, &shapes, &materials, &warning, &error, &text)) {
        return fail("not a valid OBJ (", printable(trim(error)), "); export it again");
    }
    // The loader drops such faces, and only warns.
    if (warning.find("invalid vertex index") != std::string::npos ||
        warning.find("Vertex indices out of bounds") != std::string::npos) {
        return fail("a face uses a vertex that is not there; export it again");
    }
    Mesh mesh;
    const std::vector<tinyobj::real_t>& numbers = attributes.vertices;
    for (std::size_t i = 0; i + 2 < numbers.size(); i += 3) {
        mesh.positions.emplace_back(numbers[i], numbers[i + 1], numbers[i + 2]);
    }
    for (const tinyobj::shape_t& shape : shapes) {
        for (const tinyobj::index_t& corner : shape.mesh.indices) {
            mesh.indices.push_back(static_cast<std::uint32_t>(corner.vertex_index));
        }
    }
    return mesh;
}

}  // namespace karst::formats
