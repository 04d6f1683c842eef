#include "mesher/src/mesh_check.hpp"

#include "mesher/src/chunk_check.hpp"

namespace karst::mesher {

Result<> check_arrays(const Mesh& mesh) {
    const std::size_t count = mesh.positions.size();
    const auto fits = [count](const auto& array) { return array.empty() || array.size() == count; };
    if (mesh.normals.size() != count || !fits(mesh.materials) || !fits(mesh.colors) ||
        !fits(mesh.block_vertices) || mesh.attributes.size() != attribute_count(mesh) * count) {
        return fail("the mesh's arrays do not fit its ", count,
                    " positions; give each vertex a normal, and all or none of them the rest");
    }
    if (mesh.indices.size() % 3 != 0) {
        return fail("the mesh has ", mesh.indices.size(), " indices; give three for each triangle");
    }
    // Counting, unlike searching, compiles to vector code.
    const auto is_missing = [end = static_cast<std::uint32_t>(count)](std::uint32_t index) {
        return index >= end;
    };
    std::uint32_t missing = 0;
    for (const std::uint32_t index : mesh.indices) {
        missing += is_missing(index) ? 1 : 0;
    }
    if (missing > 0) {
        return fail("the mesh has the index ",
                    *std::find_if(mesh.indices.begin(), mesh.indices.end(), is_missing),
                    "; keep all below its ", count, " vertices");
    }
    return {};
}

Result<> check_not_blocky(const Mesh& mesh) {
    if (!mesh.block_vertices.empty() || !mesh.surfaces.empty()) {
        return fail("this is a mesh of blocks; pass one that mesh_smooth() made");
    }
    return {};
}

Result<> check_smooth_mesh(const Mesh& mesh, const SmoothChunk& chunk) {
    KARST_TRY(check_chunk(chunk));
    KARST_TRY(check_arrays(mesh));
    KARST_TRY(check_not_blocky(mesh));
    const auto width = static_cast<float>(chunk.size << chunk.key.lod);
    for (const Vec3& at : mesh.positions) {
        if (!(at.x >= 0 && at.y >= 0 && at.z >= 0 && at.x <= width && at.y <= width &&
              at.z <= width)) {
            return fail("the mesh has a vertex at ", at.x, ",", at.y, ",", at.z,
                        ", outside its chunk of ", width,
                        " voxels; pass the chunk that it was made from");
        }
    }
    return {};
}

}  // namespace karst::mesher
