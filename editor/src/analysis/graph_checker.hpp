// Compiling the graphs of a draft as far as their faults allow.
#pragma once

#include "editor/src/analysis/analysis.hpp"

namespace karst::editor {

/// From the graphs that an analysis has read, adds their outlines, problems and inspections.
void check_graphs(Analysis& analysis, const graph::CompileSettings& settings, const Folder& folder);

}  // namespace karst::editor
