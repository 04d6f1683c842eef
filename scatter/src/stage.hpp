// A point stage with its formulas compiled.
#pragma once

#include <optional>

#include "graph/src/compile/compiler.hpp"
#include "scatter/src/point.hpp"

namespace karst::scatter {

/// Each stage gives exactly the points whose homes are in a box. To do so it asks its inputs for a
/// box that is larger by as much as it moves points or looks around them.
class Stage {
public:
    Stage(graph::PointStage::Pointer plan, const graph::Compiled& compiled);

    [[nodiscard]] Result<Points> points_in(const Box& box) const;
    [[nodiscard]] bool may_hold(const Box& box) const;

    /// Adds the boxes outside which the two give the same points. False if that cannot be shown.
    [[nodiscard]] bool add_difference(const Stage& other, std::vector<Box>& boxes) const;

private:
    [[nodiscard]] Box reach_of(const Box& box) const;
    [[nodiscard]] Result<Points> make(const Box& box) const;
    [[nodiscard]] Result<Points> make_grid(const Box& box) const;
    [[nodiscard]] Result<Points> make_children(const Points& parents) const;
    void apply_formulas(Points& points) const;
    /// Whether the points that it is given may lie away from their homes.
    [[nodiscard]] bool is_displaced() const;

    graph::PointStage::Pointer plan_;
    std::optional<graph::Program> program_;
    std::vector<Stage> inputs_;
};

}  // namespace karst::scatter
