// Meshes in the form that a GPU reads: small interleaved vertices, and 16-bit indices.
// docs/meshes.md gives the formats.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "karst/core/mesh.hpp"
#include "karst/core/result.hpp"
#include "karst/mesher/blocky_mesher.hpp"
#include "karst/mesher/smooth_mesher.hpp"

namespace karst {

/// The order of a triangle's corners, seen from the air.
enum class Winding : std::uint8_t { anticlockwise, clockwise };

/// Whether packed vertices hold something. With `always` or `never`, all chunks have one stride.
enum class Presence : std::uint8_t { if_in_mesh, always, never };

struct PackSettings {
    Winding winding = Winding::anticlockwise;
    Presence materials = Presence::if_in_mesh;
    Presence colors = Presence::if_in_mesh;
};

/// The first 8 bytes of every vertex.
struct PackedVertex {
    std::array<std::uint16_t, 3> position{};  ///< See PackedLayout::position_scale.
    std::array<std::int8_t, 2> normal{};      ///< Octahedral about z, from -127 to 127.
};

/// A BlockVertex, in 8 bytes.
struct PackedBlockVertex {
    std::array<std::int16_t, 2> uv{};  ///< Times PackedLayout::uv_scale.
    std::uint16_t texture = 0;
    std::uint8_t light = 255;
    std::uint8_t unused = 0;
};

/// One draw call. A mesh has one for each MeshSurface, or just one if it is smooth; more if it has
/// over 65,535 vertices. No index is 65,535, which restarts a primitive on some GPUs.
struct PackedPart {
    std::uint32_t material = 0;  ///< As in MeshSurface.
    std::uint32_t first_index = 0;
    std::uint32_t index_count = 0;
    std::uint32_t base_vertex = 0;  ///< Add it to each index.

    friend bool operator==(const PackedPart&, const PackedPart&) = default;
};

/// How large a packed mesh is, and how to read it.
struct PackedLayout {
    std::size_t vertex_count = 0;
    std::size_t index_count = 0;
    std::size_t stride = 0;  ///< The bytes of a vertex: a multiple of 4.

    // Where in a vertex each of these starts, if it is there.
    std::optional<std::size_t> block_offset;       ///< A PackedBlockVertex.
    std::optional<std::size_t> materials_offset;   ///< A MaterialBlend.
    std::optional<std::size_t> color_offset;       ///< A Color.
    std::optional<std::size_t> attributes_offset;  ///< Floats, to the end of the vertex.

    /// From the chunk's origin, a coordinate is `position * position_scale + position_bias` voxels.
    /// That is exact in floats. Both depend on the LOD alone.
    float position_scale = 1;
    float position_bias = 0;
    float uv_scale = 1;

    Winding winding = Winding::anticlockwise;
    std::vector<PackedPart> parts;
    Box bounds;  ///< Holds the packed positions, from the chunk's origin.

    [[nodiscard]] std::size_t vertex_bytes() const { return vertex_count * stride; }
    [[nodiscard]] std::size_t index_bytes() const { return index_count * sizeof(std::uint16_t); }
};

/// Memory for a packed mesh. It is written from start to end and never read, so it may be a mapped
/// buffer of the GPU. The vertices need no alignment.
struct PackedBuffers {
    std::span<std::byte> vertices;
    std::span<std::uint16_t> indices;
    std::shared_ptr<void> owner;  ///< Whatever keeps the memory, or tells the host where it is.
};

struct PackedMesh {
    PackedLayout layout;
    PackedBuffers buffers;  ///< Cut to the layout's sizes.

    [[nodiscard]] std::size_t triangle_count() const { return layout.index_count / 3; }
    [[nodiscard]] std::size_t byte_size() const {
        return layout.vertex_bytes() + layout.index_bytes();
    }
};

/// Packs one chunk's mesh in two steps, so that a host can find memory between them. Chunks that
/// meet share their packed border vertices bit for bit, also across LODs.
class MeshPacker {
public:
    /// Works out the layout. `mesh` is that of `chunk`, and must outlive the packer unchanged.
    [[nodiscard]] static Result<MeshPacker> create(const Mesh& mesh, const SmoothChunk& chunk,
                                                   const PackSettings& settings = {});
    [[nodiscard]] static Result<MeshPacker> create(const Mesh& mesh, const BlockyChunk& chunk,
                                                   const PackSettings& settings = {});

    [[nodiscard]] const PackedLayout& layout() const { return layout_; }

    /// Fails, having written nothing, if a span is shorter than the layout says.
    [[nodiscard]] Result<> write(std::span<std::byte> vertices,
                                 std::span<std::uint16_t> indices) const;

    /// Writes to `buffers`, or to new memory if both its spans are empty.
    [[nodiscard]] Result<PackedMesh> pack(PackedBuffers buffers = {}) const;

private:
    MeshPacker() = default;

    Result<> lay_out(const Mesh& mesh, int lod, const PackSettings& settings);
    void split_into_parts();
    void write_vertices(std::byte* out) const;

    const Mesh* mesh_ = nullptr;
    std::optional<SmoothChunk> smooth_chunk_;
    PackedLayout layout_;
    // Only for a mesh of too many vertices: the one that each packed vertex copies, and the
    // indices.
    std::vector<std::uint32_t> split_vertices_;
    std::vector<std::uint16_t> split_indices_;
};

/// What a shader reads from a packed mesh, as an ordinary mesh with anticlockwise triangles.
[[nodiscard]] Result<Mesh> unpack_mesh(const PackedMesh& packed);

}  // namespace karst
