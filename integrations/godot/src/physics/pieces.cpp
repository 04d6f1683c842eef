#include "integrations/godot/src/physics/pieces.hpp"

#include "integrations/godot/src/physics/faces.hpp"

namespace karst::godot {
namespace {

/// Both of Godot's physics engines take about half a microsecond for a triangle.
constexpr std::size_t most_triangles_in_a_piece = 400;

/// Halves the triangles across their longest extent, so that the pieces' boxes overlap little.
void add_pieces(std::span<Face> faces, Pieces& pieces) {
    if (faces.size() <= most_triangles_in_a_piece) {
        pieces.push_back(
            Variant::dictionary({{"faces", packed_faces(faces)}, {"backface_collision", false}}));
        return;
    }
    Box bounds{faces[0][0], faces[0][0]};
    for (const Face& face : faces) {
        bounds = bounds.joined({face[0], face[0]});
    }
    const Vec3d size = bounds.size();
    int axis = size.x >= size.y ? 0 : 1;
    axis = size[axis] >= size.z ? axis : 2;
    const std::size_t half = faces.size() / 2;
    std::nth_element(faces.begin(), faces.begin() + static_cast<std::ptrdiff_t>(half), faces.end(),
                     [axis](const Face& a, const Face& b) { return a[0][axis] < b[0][axis]; });
    add_pieces(faces.first(half), pieces);
    add_pieces(faces.subspan(half), pieces);
}

}  // namespace

std::shared_ptr<Pieces> cook_for_physics(const ChunkMesh& chunk) {
    auto pieces = std::make_shared<Pieces>();
    std::vector<Face> faces;
    append_faces(*chunk.mesh, Vec3(0), faces);
    if (!faces.empty()) {
        add_pieces(faces, *pieces);
    }
    return pieces;
}

}  // namespace karst::godot
