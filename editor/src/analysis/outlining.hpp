// From what has been read and compiled of a graph, to what an editor draws.
#pragma once

#include "editor/src/analysis/draft_reader.hpp"
#include "graph/src/inspect/inspection.hpp"

namespace karst::editor {

/// What outputs have turned out to be, by node and by place among its outputs.
using KnownValues = std::map<std::pair<const Node*, std::uint32_t>, const graph::PinValue*>;

/// All but its `file`, `root` and `path`. `resolved` is null if the graph is too large.
[[nodiscard]] DraftGraph outline_graph(const ReadGraph& read, const graph::ResolvedGraph* resolved,
                                       const KnownValues& values);

/// Fails on the first frame that is malformed.
[[nodiscard]] Result<std::vector<DraftFrame>> read_frames(const Json& body);

}  // namespace karst::editor
