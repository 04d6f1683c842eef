// What a graph's execution nodes ask of the program that runs it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <cstdint>
#include "karst/core/box.hpp"

namespace karst {

/// Which chunks to make.
struct ChunkSpawner {
    int chunk_size = 32;
    /// By screen size: full detail up to `distance`, and `lod` is the coarsest. By invoker: chunks
    /// of `lod` alone, up to `distance`.
    bool by_screen_size = true;
    int lod = 5;
    double distance = 128;

    friend bool operator==(const ChunkSpawner&, const ChunkSpawner&) = default;
};

/// load_world() turns these into settings.
struct GraphOrders {
    std::optional<ChunkSpawner> surface;
    std::optional<ChunkSpawner> collision;
};

/// The instances of one RenderMesh node.
struct InstanceLayer {
    std::string name;  ///< The node's. Ids depend on it.
    std::string mesh;  ///< As the graph gives it: a path, or any name that the host knows.
    int max_lod = 2;   ///< The coarsest chunks that carry them.
    bool has_collision = false;

    friend bool operator==(const InstanceLayer&, const InstanceLayer&) = default;
};

/// The meshes of one RenderSurface node, such as a sea.
struct SurfaceLayer {
    std::string name;           ///< The node's.
    std::uint8_t material = 0;  ///< All of it has this one, among the world's materials.

    friend bool operator==(const SurfaceLayer&, const SurfaceLayer&) = default;
};

/// What a WriteVolumeTexture node gives.
struct VolumeTexture {
    Box bounds;
    Vec3i size{0};
    std::vector<float> values;  ///< At the middles of the texels, by z, then y, then x.
};

}  // namespace karst
