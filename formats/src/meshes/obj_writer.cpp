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

}  // namespace

void write_obj(std::span<const ChunkMesh> chunks, const Transform& placement, std::ostream& file) {
    const bool is_placed = placement != Transform();
    const glm::dmat3 basis(placement.basis[0], placement.basis[1], placement.basis[2]);
    const glm::dmat3 for_normals = glm::transpose(glm::inverse(basis));
    const bool is_mirrored = glm::determinant(basis) < 0;
    std::size_t first_vertex = 1;
    for (const ChunkMesh& chunk : chunks) {
        const Mesh& mesh = *chunk.mesh;
        if (mesh.empty()) {
            continue;
        }
        std::string text = concat("o ", chunk_name(chunk.key), '\n');
        for (const Vec3& position : mesh.positions) {
            const Vec3d in_voxels = Vec3d(chunk.origin) + Vec3d(position);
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
        file << text;
        first_vertex += mesh.positions.size();
    }
}

}  // namespace karst::formats
