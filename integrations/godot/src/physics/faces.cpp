#include "integrations/godot/src/physics/faces.hpp"

#include "core/src/voxel_range.hpp"
#include "karst/mesher/blocky_mesher.hpp"
#include "karst/mesher/simplify.hpp"

namespace karst::godot {
namespace {

constexpr int face_chunk_shift = 5;
constexpr double most_face_chunks = 65536;

template <class Chunk>
std::vector<VoxelBuffer> voxels_to_mesh(const Snapshot& world, const Chunk& chunk) {
    std::vector<VoxelBuffer> blocks;
    for (const BlockRequest& request : blocks_to_mesh(chunk)) {
        value_of(world.read(request, blocks.emplace_back()));
    }
    return blocks;
}

}  // namespace

void append_faces(const Mesh& mesh, const Vec3& offset, std::vector<Face>& faces) {
    const auto corner = [&](std::size_t index) {
        return mesh.positions[mesh.indices[index]] + offset;
    };
    for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
        faces.push_back({corner(first), corner(first + 2), corner(first + 1)});
    }
}

Variant packed_faces(std::span<const Face> faces) {
    Variant corners = Variant::packed<Vec3>(3 * faces.size());
    auto out = corners.writable<Vec3>().begin();
    for (const Face& face : faces) {
        out = std::copy(face.begin(), face.end(), out);
    }
    return corners;
}

std::vector<Face> faces_in(const Snapshot& world, const Box& box,
                           const BlockLibrary::Pointer& blocks, float simplify) {
    const VoxelRange chunks =
        VoxelRange{glm::floor(box.min), glm::floor(box.max)}.cubes(face_chunk_shift);
    const Vec3d count(chunks.size());
    if (count.x * count.y * count.z > most_face_chunks) {
        refuse("the area holds ", count.x * count.y * count.z, " chunks; use at most ",
               most_face_chunks, ", and bake a large world in tiles");
    }
    const BlockLibrary::Pointer solid = blocks ? blocks->for_collision() : nullptr;
    std::vector<Face> faces;
    for (const Vec3i& index : chunks) {
        const ChunkKey key{index};
        Mesh mesh;
        if (solid != nullptr) {
            const BlockyChunk chunk{key};
            mesh = value_of(mesh_blocky(chunk, voxels_to_mesh(world, chunk), *solid));
        } else {
            const SmoothChunk chunk{key};
            mesh = value_of(mesh_smooth(chunk, voxels_to_mesh(world, chunk)));
            mesh = value_of(simplify_mesh(mesh, chunk, simplify));
        }
        append_faces(mesh, key.origin(1 << face_chunk_shift), faces);
    }
    return faces;
}

}  // namespace karst::godot
