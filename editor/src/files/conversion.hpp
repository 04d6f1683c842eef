// Bringing other files into a draft.
#pragma once

#include "editor/src/files/file_store.hpp"

namespace karst::editor {

/// Whether it is a file of Godot's or WorldGraph's.
[[nodiscard]] bool is_foreign(FileStore& files, const std::filesystem::path& path);

/// A free name beside it for the Karst file that it becomes.
[[nodiscard]] std::filesystem::path converted_path(const FileStore& files,
                                                   const std::filesystem::path& source);

/// Adds the graph of a foreign file as the new file `target`, with its images.
[[nodiscard]] Result<> convert_graph(FileStore& files, const std::filesystem::path& source,
                                     const std::filesystem::path& target,
                                     std::vector<std::string>& warnings);

/// The same, but a scene or a grid of tiles becomes a world with its settings.
[[nodiscard]] Result<> convert_world(FileStore& files, const std::filesystem::path& source,
                                     const std::filesystem::path& target,
                                     std::vector<std::string>& warnings);

/// See Draft::create().
[[nodiscard]] Result<> copy_world(FileStore& files, const FileSource& models,
                                  const std::string& model, const std::filesystem::path& target);

}  // namespace karst::editor
