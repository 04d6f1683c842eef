// Hashes of what a terrain holds and shows. The tests' own arithmetic is all exact, so that they
// may run in any rounding mode.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "karst/terrain/terrain.hpp"
#include "pins/digest.hpp"

namespace karst::test {

/// By names such as "hills/meshes".
using Hashes = std::map<std::string, std::string>;

inline const std::filesystem::path source_folder = KARST_SOURCE_DIR;

/// Of a file in tests/frozen.
[[nodiscard]] std::vector<std::string> frozen_lines(const char* name);

/// Those that the first release gave, from tests/frozen/pins-1. Those in pins-2 and pins-3
/// correct or add to them.
[[nodiscard]] Hashes pinned_hashes();

[[nodiscard]] Terrain without_threads(TerrainSettings settings);

/// Blocks round a place at three LODs, and points between the voxels there.
[[nodiscard]] std::string hash_voxels(const Snapshot& world, const Vec3i& center, int side);

struct ViewHashes {
    Digest meshes;
    Digest collision;
    Digest instances;
    std::size_t triangles = 0;
};

[[nodiscard]] ViewHashes hash_view(Terrain& terrain, const Viewer& viewer);

/// Adds the voxels, meshes, collision meshes and instances round a place.
void hash_world(const std::string& name, Terrain& terrain, const Vec3i& center, Hashes& hashes);

}  // namespace karst::test
