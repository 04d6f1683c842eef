// What each kind of DraftEdit does to the JSON.
#pragma once

#include "editor/src/edits/graph_editor.hpp"

namespace karst::editor {

/// Of what an edit has added.
using Names = std::vector<std::string>;

[[nodiscard]] Result<Names> perform(GraphEditor& editor, const AddNode& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const RemoveNodes& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const RenameNode& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const SetInput& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const LinkPins& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const InsertNode& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const SetBypassed& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const SetLayout& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const SetParameter& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const ExposeInput& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const SetGraphOptions& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const MakeFunction& edit);
[[nodiscard]] Result<Names> perform(GraphEditor& editor, const PasteNodes& edit);

[[nodiscard]] Result<std::string> copy_nodes(const GraphEditor& editor, const Names& nodes);

/// These take the world file's document.
[[nodiscard]] Result<> perform(Json& world, const SetSetting& edit);
[[nodiscard]] Result<> perform(Json& world, const AddPass& edit);
[[nodiscard]] Result<> perform(Json& world, const RemovePass& edit);
[[nodiscard]] Result<> perform(Json& world, const MovePass& edit);

/// Does a ConvertGraph, and returns the new file.
[[nodiscard]] Result<std::filesystem::path> convert_foreign(const ReadGraph& graph,
                                                            Changes& changes,
                                                            std::vector<std::string>& warnings);

}  // namespace karst::editor
