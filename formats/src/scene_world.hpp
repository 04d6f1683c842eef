// A converted Godot scene as a World.
#pragma once

#include "formats/src/godot/scene/scene_import.hpp"
#include "formats/src/graph_files.hpp"
#include "karst/formats/world_file.hpp"

namespace karst::formats {

/// Its files are read from memory. Errors start with `path`.
[[nodiscard]] Result<World> world_of_scene(const godot::ImportedScene& scene,
                                           const std::filesystem::path& path);

/// The same as a world file that is to stand at `target`, with `save` as its "save". The scene's
/// assets are the caller's to write; for `sink`, see write_graph_beside().
[[nodiscard]] Result<graph::Json> document_of_scene(const godot::ImportedScene& scene,
                                                    const std::filesystem::path& target,
                                                    const std::optional<std::string>& save,
                                                    const FileSink& sink = {});

}  // namespace karst::formats
