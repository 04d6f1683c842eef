#include <cstring>

#include "core/src/fail.hpp"
#include "karst/mesher/packed_mesh.hpp"
#include "mesher/src/mesh_check.hpp"
#include "mesher/src/packed/octahedral.hpp"

namespace karst {
namespace {

template <class T>
T read_at(const std::byte* bytes) {
    T value;
    std::memcpy(&value, bytes, sizeof value);
    return value;
}

bool fits_its_buffers(const PackedMesh& packed) {
    const PackedLayout& layout = packed.layout;
    const auto fits = [&](std::optional<std::size_t> offset, std::size_t bytes) {
        return !offset || (*offset <= layout.stride && bytes <= layout.stride - *offset);
    };
    const auto has_indices = [&](const PackedPart& part) {
        return std::size_t{part.first_index} + part.index_count <= packed.buffers.indices.size();
    };
    return fits(0, sizeof(PackedVertex)) && fits(layout.block_offset, sizeof(PackedBlockVertex)) &&
           fits(layout.materials_offset, sizeof(MaterialBlend)) &&
           fits(layout.color_offset, sizeof(Color)) && fits(layout.attributes_offset, 0) &&
           packed.buffers.vertices.size() / layout.stride >= layout.vertex_count &&
           std::all_of(layout.parts.begin(), layout.parts.end(), has_indices);
}

void unpack_vertex(const PackedLayout& layout, const std::byte* bytes, Mesh& mesh) {
    const auto vertex = read_at<PackedVertex>(bytes);
    const Vec3 steps(vertex.position[0], vertex.position[1], vertex.position[2]);
    mesh.positions.push_back(steps * layout.position_scale + layout.position_bias);
    mesh.normals.push_back(mesher::decode_octahedral(vertex.normal));
    if (layout.block_offset) {
        const auto block = read_at<PackedBlockVertex>(bytes + *layout.block_offset);
        mesh.block_vertices.push_back({static_cast<float>(block.uv[0]) * layout.uv_scale,
                                       static_cast<float>(block.uv[1]) * layout.uv_scale,
                                       block.texture, block.light});
    }
    if (layout.materials_offset) {
        mesh.materials.push_back(read_at<MaterialBlend>(bytes + *layout.materials_offset));
    }
    if (layout.color_offset) {
        mesh.colors.push_back(read_at<Color>(bytes + *layout.color_offset));
    }
    for (std::size_t offset = layout.attributes_offset.value_or(layout.stride);
         offset + sizeof(float) <= layout.stride; offset += sizeof(float)) {
        mesh.attributes.push_back(read_at<float>(bytes + offset));
    }
}

void unpack_part(const PackedMesh& packed, const PackedPart& part, Mesh& mesh) {
    if (packed.layout.block_offset) {
        if (mesh.surfaces.empty() || mesh.surfaces.back().material != part.material) {
            mesh.surfaces.push_back(
                {part.material, static_cast<std::uint32_t>(mesh.indices.size())});
        }
        mesh.surfaces.back().index_count += part.index_count;
    }
    for (const std::uint16_t index :
         packed.buffers.indices.subspan(part.first_index, part.index_count)) {
        mesh.indices.push_back(part.base_vertex + index);
    }
}

}  // namespace

Result<Mesh> unpack_mesh(const PackedMesh& packed) {
    return public_call([&]() -> Result<Mesh> {
        if (!fits_its_buffers(packed)) {
            return fail("the packed mesh's layout does not fit its buffers; pass both as packed");
        }
        const PackedLayout& layout = packed.layout;
        Mesh mesh;
        for (std::size_t vertex = 0; vertex < layout.vertex_count; ++vertex) {
            unpack_vertex(layout, &packed.buffers.vertices[vertex * layout.stride], mesh);
        }
        for (const PackedPart& part : layout.parts) {
            unpack_part(packed, part, mesh);
        }
        KARST_TRY(mesher::check_arrays(mesh));
        if (layout.winding == Winding::clockwise) {
            for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
                std::swap(mesh.indices[first + 1], mesh.indices[first + 2]);
            }
        }
        return mesh;
    });
}

}  // namespace karst
