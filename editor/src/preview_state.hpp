// What a Preview holds.
#pragma once

#include "editor/src/analysis/analysis.hpp"
#include "generators/src/passes/stage.hpp"

struct karst::Preview::State {
    std::shared_ptr<const editor::Analysis> analysis;  ///< It keeps the inspection.
    const graph::Inspection* inspection = nullptr;
    /// For a pass: those before it, as they last were without errors. Otherwise null.
    generators::Stage::Pointer passes_before;
    std::multimap<std::string_view, const graph::PinValue*> values;  ///< By node.

    [[nodiscard]] static Result<std::shared_ptr<const State>> create(
        std::shared_ptr<const editor::Analysis> analysis, const std::string& root);

    /// How far a program looks into the pass before. Fails if that is past the limit.
    [[nodiscard]] Result<VoxelRange> reach_of(const graph::Program& program) const;

    /// Null unless it has numbers.
    [[nodiscard]] const graph::PinValue* find(const PinName& pin) const;
};
