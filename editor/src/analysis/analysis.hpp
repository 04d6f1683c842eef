// All that is known about a draft.
#pragma once

#include "editor/src/analysis/draft_reader.hpp"
#include "graph/src/inspect/inspection.hpp"

namespace karst::editor {

/// One state of a draft. It never changes.
struct Analysis {
    Outline outline;
    ReadGraphs read;  ///< Its graphs are in the order of the outline's.
    std::map<std::string, graph::Inspection> inspections;  ///< By the ids of the root graphs.
    std::size_t cycle_count = 0;
    /// This state's if it has no errors, and otherwise the last that had none.
    std::shared_ptr<const DraftWorld> world;

    /// Its place among the graphs.
    [[nodiscard]] Result<std::size_t> find_graph(const std::string& id) const;
};

}  // namespace karst::editor
