// Worlds and graphs in files; docs/graphs.md has the formats.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "karst/formats/palette.hpp"
#include "karst/graph/graph.hpp"
#include "karst/modifiers/edit.hpp"
#include "karst/modifiers/modifier.hpp"
#include "karst/streaming/viewer.hpp"

namespace karst {

/// How a world's author would show it.
struct WorldView {
    std::optional<Vec3d> viewer;
    std::optional<Vec3d> look;
    double view_distance = Viewer{}.view_distance;
    std::optional<double> water;  ///< The height of a sea, or its radius on a planet.
};

struct World {
    Graph graph;  ///< For GraphGenerator::create().
    LodSettings lod;
    std::vector<Modifier> modifiers;  ///< For Terrain::add_modifier(), in order.
    Undiggable undiggable;
    WorldView view;
    Palette palette;
    std::vector<std::string> warnings;  ///< What could not be carried over exactly from Godot.
};

/// Reads a Karst world or graph (.json), or a godot_voxel generator (.tres, .tscn), with the
/// images and functions that it names.
[[nodiscard]] Result<World> load_world(const std::filesystem::path& path);

/// Writes a graph as JSON. Large images go into EXR files beside it, named after it.
[[nodiscard]] Result<> save_graph(const Graph& graph, const std::filesystem::path& path);

}  // namespace karst
