// Worlds and graphs in files; docs/graphs.md has the formats.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "karst/formats/file_source.hpp"
#include "karst/formats/palette.hpp"
#include "karst/generators/pass_generator.hpp"
#include "karst/terrain/settings.hpp"

namespace karst {

/// How a world's author would show it.
struct WorldView {
    std::optional<Vec3d> viewer;
    std::optional<Vec3d> look;
    double view_distance = Viewer{}.view_distance;
    std::optional<double> water;  ///< The height of a sea, or its radius on a planet.
    bool is_tiles = false;        ///< Whether it is meant for a TileGenerator, and so shown flat.
};

struct World {
    Graph graph;
    std::vector<Pass> passes;      ///< If there are any, they take the place of the graph.
    GraphEnvironment environment;  ///< With the file's seed.
    std::filesystem::path folder;  ///< Where the meshes of RenderMesh nodes are looked for.
    BlockSettings blocks;
    LodSettings lod;
    std::vector<Modifier> modifiers;
    Undiggable undiggable;
    WorldView view;
    Palette palette;
    std::vector<std::string> warnings;  ///< What could not be carried over exactly.
    FileSource files;  ///< Where it came from; set_up_world() reads the meshes in `folder` there.
    std::optional<Box> bounds;  ///< See SpaceSettings.
    /// From voxels to the scene that it was made for. A terrain knows nothing of it: it is for the
    /// node that the host puts the chunks under.
    Transform transform;
    /// Edits that come with the world. See open_world_save().
    std::optional<std::filesystem::path> save;
};

/// Reads a Karst world or graph or a WorldGraph (.json), a godot_voxel generator (.tres) or a
/// Godot scene (.tscn), with the files that it names. "main.tscn#Ground" names one terrain of
/// several.
[[nodiscard]] Result<World> load_world(const std::filesystem::path& path,
                                       std::shared_ptr<const CustomNodes> custom_nodes = {});
[[nodiscard]] Result<World> load_world(const FileSource& files, const std::filesystem::path& path,
                                       std::shared_ptr<const CustomNodes> custom_nodes = {});

/// A store that starts with the edits of World::save, or null if there is none. That save, Karst's
/// or godot_voxel's, is only read: commits stay in memory. What is left out is added to `warnings`.
[[nodiscard]] Result<std::shared_ptr<Store>> open_world_save(const World& world,
                                                             std::vector<std::string>& warnings);

struct WorldSetup {
    TerrainSettings settings;  ///< For Terrain::create(); add a store and threads as needed.
    Viewer viewer;             ///< With the distances that the world asks for.
    Palette palette;           ///< The world's, with the models of its instances.
};

/// Compiles a world. The chunk spawners of its graph take the place of its LOD settings.
[[nodiscard]] Result<WorldSetup> set_up_world(const World& world,
                                              const ParameterValues& parameters = {},
                                              const EvaluationOptions& options = {});

/// Writes a graph as JSON. Large images go into EXR files beside it, named after it.
[[nodiscard]] Result<> save_graph(const Graph& graph, const std::filesystem::path& path);

}  // namespace karst
