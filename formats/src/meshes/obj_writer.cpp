#include <algorithm>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>

#include "core/src/text.hpp"
#include "formats/src/meshes/mesh_formats.hpp"

namespace karst::formats {
namespace {

void append_line(std::string& text, std::string_view kind, const Vec3d& vector) {
    text += kind;
    for (int axis = 0; axis < 3; ++axis) {
        std::array<char, 64> digits{' '};
        char* const end = std::to_chars(digits.data() + 1, digits.data() + digits.size(),
                                        vector[axis], std::chars_format::fixed, 6)
                              .ptr;
        text.append(digits.data(), end);
    }
    text += '\n';
}

/// An object's name ends at a space, and must not start a comment or carry on in the next line.
std::string as_one_word(std::string name) {
    const auto is_special = [](char letter) {
        return static_cast<unsigned char>(letter) <= ' ' || letter == '#' || letter == '\\';
    };
    std::replace_if(name.begin(), name.end(), is_special, '_');
    return name;
}

/// `first_vertex` is the number that the mesh's first vertex gets in the file.
std::string object_text(std::string_view name, const Mesh& mesh, const Vec3i& origin,
                        const Transform& placement, std::size_t first_vertex) {
    const bool is_placed = placement != Transform();
    const glm::dmat3 basis(placement.basis[0], placement.basis[1], placement.basis[2]);
    const glm::dmat3 for_normals = glm::transpose(glm::inverse(basis));
    const bool is_mirrored = glm::determinant(basis) < 0;
    std::string text = concat("o ", name, '\n');
    for (const Vec3& position : mesh.positions) {
        const Vec3d in_voxels = Vec3d(origin) + Vec3d(position);
        append_line(text, "v", is_placed ? placement(in_voxels) : in_voxels);
    }
    for (const Vec3& normal : mesh.normals) {
        append_line(text, "vn",
                    is_placed ? glm::normalize(for_normals * Vec3d(normal)) : Vec3d(normal));
    }
    for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
        const std::size_t corner = is_mirrored ? i - i % 3 + (2 - i % 3) : i;
        text += i % 3 == 0 ? "f " : " ";
        append_text(text, first_vertex + mesh.indices[corner]);
        text += "//";
        append_text(text, first_vertex + mesh.indices[corner]);
        text += i % 3 == 2 ? "\n" : "";
    }
    return text;
}

}  // namespace

void write_obj(std::span<const ChunkMesh> chunks, const Palette& palette,
               const Transform& placement, std::ostream& file) {
    std::size_t first_vertex = 1;
    for (const ChunkMesh& chunk : chunks) {
        const auto write = [&](const std::string& name, const Mesh& mesh) {
            if (!mesh.empty()) {
                file << object_text(name, mesh, chunk.origin, placement, first_vertex);
                first_vertex += mesh.positions.size();
            }
        };
        write(chunk_name(chunk.key), *chunk.mesh);
        for (const SurfaceMesh& surface : chunk.surface_meshes) {
            const std::string layer = as_one_word(palette.material_of_surface(surface.layer).name);
            write(concat(chunk_name(chunk.key), '_', layer), *surface.mesh);
        }
    }
}

}  // namespace karst::formats
