// Drawing meshes without a GPU.
#pragma once

#include <optional>
#include <span>

#include "karst/formats/palette.hpp"
#include "karst/terrain/terrain.hpp"
#include "picture.hpp"
#include "render/camera.hpp"
#include "render/instance_meshes.hpp"
#include "render/landscape.hpp"

namespace karst::cli {

struct Scene {
    std::span<const ChunkMesh> chunks;
    std::size_t ground_count = 0;  ///< The chunks after these hold instances.
    /// One for each chunk of ground, or null.
    std::vector<std::shared_ptr<const DetailTexture>> details;
    Landscape landscape;
    Frame eye;
    double view_distance = 0;
    Palette palette;
    bool has_materials = false;   ///< If not, material 0 is coloured by slope and height.
    std::optional<double> water;  ///< The height of a sea, which only the picture has.
    bool tint_lods = false;
    FurtherSurfaces surfaces{};
};

/// Fails at once if the system would not grant the least memory that a picture of this size takes.
[[nodiscard]] Result<> check_memory_for(int width, int height);

/// The same scene gives the same picture on any number of threads.
[[nodiscard]] Result<Picture> render(const Scene& scene, int width, int height);

}  // namespace karst::cli
