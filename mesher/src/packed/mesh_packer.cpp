// Positions are rounded to 1/1024 of a cell. Sixteen bits then span 64 cells: the chunk, and 16 on
// each side for block models that stick out.
//
// Rounding must not open cracks. A vertex on a chunk's border may also belong to a coarser chunk,
// whose steps are twice as long; so it is rounded to every second step. On a seam, though, this
// chunk is the coarser one, and its own steps are those double steps of its finer neighbour. Both
// sides thus round the same number to the same lattice. No vertex is shared by three LODs, since
// chunks that share a face or an edge differ by one at most.
#include <cstring>
#include <glm/common.hpp>

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "karst/mesher/packed_mesh.hpp"
#include "mesher/src/chunk_check.hpp"
#include "mesher/src/mesh_check.hpp"
#include "mesher/src/packed/octahedral.hpp"

namespace karst {
namespace {

static_assert(sizeof(PackedVertex) == 8 && sizeof(PackedBlockVertex) == 8 &&
              sizeof(MaterialBlend) == 8 && sizeof(Color) == 4);

constexpr float steps_per_cell = 1024;
constexpr float margin_cells = 16;
constexpr std::size_t most_part_vertices = 65535;

/// Halves round upwards wherever the origin is, so neighbours agree.
int nearest_step(float steps) {
    const float raised = steps + 0.5F;
    const auto truncated = static_cast<int>(raised);
    return static_cast<float>(truncated) > raised ? truncated - 1 : truncated;
}

/// How many steps a vertex of a smooth chunk is rounded to: 1 or 2.
int rounding_of(const Vec3& position, const SmoothChunk& chunk) {
    const auto width = static_cast<float>(chunk.size << chunk.key.lod);
    const Vec3i side =
        Vec3i(glm::equal(position, Vec3(width))) - Vec3i(glm::equal(position, Vec3(0)));
    return side == Vec3i(0) || chunk.seams.has(side) ? 1 : 2;
}

Result<std::vector<PackedPart>> parts_of(const Mesh& mesh) {
    std::vector<PackedPart> parts;
    std::size_t covered = 0;
    bool is_in_order = true;
    for (const MeshSurface& surface : mesh.surfaces) {
        is_in_order = is_in_order && surface.first_index == covered && surface.index_count % 3 == 0;
        covered += surface.index_count;
        parts.push_back({surface.material, surface.first_index, surface.index_count});
    }
    if (!parts.empty() && (!is_in_order || covered != mesh.indices.size())) {
        return fail("the mesh's surfaces do not fit its triangles; cover each once, in order");
    }
    if (parts.empty() && !mesh.empty()) {
        parts.push_back({0, 0, static_cast<std::uint32_t>(mesh.indices.size())});
    }
    return parts;
}

/// A power of two, so the corners of cubes stay exact. Only an unusual model makes it larger.
Result<float> uv_scale_of(const Mesh& mesh, float cell) {
    float scale = cell / 512;
    for (const BlockVertex& vertex : mesh.block_vertices) {
        if (!std::isfinite(vertex.u) || !std::isfinite(vertex.v)) {
            return fail("a block's texture coordinate is not a finite number; correct its model");
        }
        while (std::max(std::abs(vertex.u), std::abs(vertex.v)) > 32767 * scale) {
            scale *= 2;
        }
    }
    return scale;
}

/// Rounded outwards to double steps.
Result<Box> packed_bounds(const Mesh& mesh, const PackedLayout& layout) {
    if (mesh.positions.empty()) {
        return Box{};
    }
    Vec3 low = mesh.positions[0];
    Vec3 high = low;
    float sum = 0;
    for (const Vec3& position : mesh.positions) {
        low = glm::min(low, position);
        high = glm::max(high, position);
        sum += position.x + position.y + position.z;
    }
    const float step = 2 * layout.position_scale;
    if (!std::isfinite(sum) || std::min({low.x, low.y, low.z}) < layout.position_bias ||
        std::max({high.x, high.y, high.z}) > layout.position_bias + 32767 * step) {
        return fail("the mesh reaches far outside its chunk; pass the chunk that it was made from");
    }
    return Box{glm::floor(low / step) * step, glm::ceil(high / step) * step};
}

template <class T>
void append(const T& value, std::byte*& out) {
    std::memcpy(out, &value, sizeof value);
    out += sizeof value;
}

template <class Index>
void write_indices(const std::vector<Index>& indices, Winding winding, std::uint16_t* out) {
    const std::size_t second = winding == Winding::clockwise ? 2 : 1;
    for (std::size_t i = 0; i < indices.size(); i += 3) {
        out[i] = static_cast<std::uint16_t>(indices[i]);
        out[i + 1] = static_cast<std::uint16_t>(indices[i + second]);
        out[i + 2] = static_cast<std::uint16_t>(indices[i + 3 - second]);
    }
}

}  // namespace

Result<MeshPacker> MeshPacker::create(const Mesh& mesh, const SmoothChunk& chunk,
                                      const PackSettings& settings) {
    return public_call([&]() -> Result<MeshPacker> {
        KARST_TRY(mesher::check_smooth_mesh(mesh, chunk));
        MeshPacker packer;
        packer.smooth_chunk_ = chunk;
        KARST_TRY(packer.lay_out(mesh, chunk.key.lod, settings));
        return packer;
    });
}

Result<MeshPacker> MeshPacker::create(const Mesh& mesh, const BlockyChunk& chunk,
                                      const PackSettings& settings) {
    return public_call([&]() -> Result<MeshPacker> {
        KARST_TRY(mesher::check_chunk(chunk));
        KARST_TRY(mesher::check_arrays(mesh));
        MeshPacker packer;
        KARST_TRY(packer.lay_out(mesh, chunk.key.lod, settings));
        return packer;
    });
}

Result<> MeshPacker::lay_out(const Mesh& mesh, int lod, const PackSettings& settings) {
    mesh_ = &mesh;
    const auto cell = static_cast<float>(1 << lod);
    layout_.vertex_count = mesh.positions.size();
    layout_.index_count = mesh.indices.size();
    layout_.position_scale = cell / steps_per_cell;
    layout_.position_bias = -cell * margin_cells;
    layout_.winding = settings.winding;
    KARST_ASSIGN(layout_.uv_scale, uv_scale_of(mesh, cell));
    KARST_ASSIGN(layout_.bounds, packed_bounds(mesh, layout_));
    KARST_ASSIGN(layout_.parts, parts_of(mesh));

    layout_.stride = sizeof(PackedVertex);
    const auto place = [this](Presence presence, bool is_in_mesh, std::size_t bytes) {
        std::optional<std::size_t> offset;
        if (presence == Presence::always || (presence == Presence::if_in_mesh && is_in_mesh)) {
            offset = layout_.stride;
            layout_.stride += bytes;
        }
        return offset;
    };
    layout_.block_offset =
        place(Presence::if_in_mesh, !mesh.block_vertices.empty(), sizeof(PackedBlockVertex));
    layout_.materials_offset =
        place(settings.materials, !mesh.materials.empty(), sizeof(MaterialBlend));
    layout_.color_offset = place(settings.colors, !mesh.colors.empty(), sizeof(Color));
    layout_.attributes_offset = place(Presence::if_in_mesh, !mesh.attributes.empty(),
                                      sizeof(float) * mesher::attribute_count(mesh));
    if (layout_.vertex_count > most_part_vertices && !mesh.empty()) {
        split_into_parts();
    }
    return {};
}

/// Copies vertices in the order that the triangles use them. When a run of copies is full, a new
/// one starts, and copies again those that it needs of the earlier runs.
void MeshPacker::split_into_parts() {
    std::vector<PackedPart> parts;
    std::vector<std::int64_t> latest_copy(mesh_->positions.size(), -1);
    std::uint32_t base = 0;
    for (const PackedPart& whole : layout_.parts) {
        const std::uint32_t end = whole.first_index + whole.index_count;
        for (std::uint32_t first = whole.first_index; first < end; first += 3) {
            const bool is_full = split_vertices_.size() + 3 > base + most_part_vertices;
            if (is_full) {
                base = static_cast<std::uint32_t>(split_vertices_.size());
            }
            if (is_full || first == whole.first_index) {
                parts.push_back({whole.material, first, 0, base});
            }
            parts.back().index_count += 3;
            for (const std::uint32_t vertex : std::span(mesh_->indices).subspan(first, 3)) {
                if (latest_copy[vertex] < base) {
                    latest_copy[vertex] = std::ssize(split_vertices_);
                    split_vertices_.push_back(vertex);
                }
                split_indices_.push_back(static_cast<std::uint16_t>(latest_copy[vertex] - base));
            }
        }
    }
    KARST_ASSERT(split_indices_.size() == layout_.index_count);
    layout_.vertex_count = split_vertices_.size();
    layout_.parts = std::move(parts);
}

void MeshPacker::write_vertices(std::byte* out) const {
    const Mesh& mesh = *mesh_;
    const std::size_t attribute_count = mesher::attribute_count(mesh);
    const float to_steps = 1 / layout_.position_scale;
    const float to_uv_steps = 1 / layout_.uv_scale;
    constexpr auto bias = static_cast<int>(margin_cells * steps_per_cell);
    for (std::size_t i = 0; i < layout_.vertex_count; ++i) {
        const std::size_t vertex = split_vertices_.empty() ? i : split_vertices_[i];
        const Vec3& position = mesh.positions[vertex];
        const int rounding = smooth_chunk_ ? rounding_of(position, *smooth_chunk_) : 1;
        const Vec3 steps = position * (rounding == 2 ? to_steps / 2 : to_steps);
        for (const float coordinate : {steps.x, steps.y, steps.z}) {
            append(static_cast<std::uint16_t>(nearest_step(coordinate) * rounding + bias), out);
        }
        append(mesher::encode_octahedral(mesh.normals[vertex]), out);
        if (layout_.block_offset) {
            const BlockVertex& block = mesh.block_vertices[vertex];
            append(
                PackedBlockVertex{{static_cast<std::int16_t>(nearest_step(block.u * to_uv_steps)),
                                   static_cast<std::int16_t>(nearest_step(block.v * to_uv_steps))},
                                  block.texture,
                                  block.light},
                out);
        }
        if (layout_.materials_offset) {
            append(mesh.materials.empty() ? MaterialBlend{} : mesh.materials[vertex], out);
        }
        if (layout_.color_offset) {
            append(mesh.colors.empty() ? Color{} : mesh.colors[vertex], out);
        }
        for (std::size_t attribute = 0; attribute < attribute_count; ++attribute) {
            append(mesh.attributes[vertex * attribute_count + attribute], out);
        }
    }
}

Result<> MeshPacker::write(std::span<std::byte> vertices, std::span<std::uint16_t> indices) const {
    return public_call([&]() -> Result<> {
        if (vertices.size() < layout_.vertex_bytes() || indices.size() < layout_.index_count) {
            return fail("the buffers hold ", vertices.size(), " bytes of vertices and ",
                        indices.size(), " indices; give at least the layout's ",
                        layout_.vertex_bytes(), " and ", layout_.index_count);
        }
        write_vertices(vertices.data());
        if (split_indices_.empty()) {
            write_indices(mesh_->indices, layout_.winding, indices.data());
        } else {
            write_indices(split_indices_, layout_.winding, indices.data());
        }
        return {};
    });
}

Result<PackedMesh> MeshPacker::pack(PackedBuffers buffers) const {
    return public_call([&]() -> Result<PackedMesh> {
        if (buffers.vertices.empty() && buffers.indices.empty()) {
            const std::size_t vertex_words = layout_.vertex_bytes() / 2;
            const auto words =
                std::make_shared<std::vector<std::uint16_t>>(vertex_words + layout_.index_count);
            buffers = {std::as_writable_bytes(std::span(*words).first(vertex_words)),
                       std::span(*words).subspan(vertex_words), words};
        }
        KARST_TRY(write(buffers.vertices, buffers.indices));
        buffers.vertices = buffers.vertices.first(layout_.vertex_bytes());
        buffers.indices = buffers.indices.first(layout_.index_count);
        return PackedMesh{layout_, std::move(buffers)};
    });
}

}  // namespace karst
