// A point stage with its formulas compiled.
#pragma once

#include <optional>

#include <functional>
#include "graph/src/points/point.hpp"
#include "graph/src/run/program.hpp"
#include "graph/src/tape/routine.hpp"

namespace karst::graph::points {

/// Finishes a program for values of the tape that a stage was lowered to.
using ProgramMaker = std::function<Program(Outputs)>;

/// Each stage gives exactly the points whose homes are in a box. To do so it asks its inputs for a
/// box that is larger by as much as it moves points or looks around them.
class Stage {
public:
    Stage(PointStage::Pointer plan, Precision precision, const ProgramMaker& program_for);

    [[nodiscard]] Result<Points> points_in(const Box& box) const;
    [[nodiscard]] bool may_hold(const Box& box) const;

    /// Adds the boxes outside which the two give the same points. False if that cannot be shown.
    [[nodiscard]] bool add_difference(const Stage& other, std::vector<Box>& boxes) const;

    /// Of all that its points depend on.
    [[nodiscard]] std::uint64_t hash(const ResourceHash& hash_resource) const;

    /// About the most points that it handles at once for a square of flat ground.
    [[nodiscard]] double expected_count(double width) const;

    /// The greatest scale that a list among its inputs gives a point; 0 if there is none.
    [[nodiscard]] float largest_listed_scale() const;

private:
    [[nodiscard]] Box reach_of(const Box& box) const;
    [[nodiscard]] Result<Points> make(const Box& box) const;
    [[nodiscard]] Result<Points> make_grid(const Box& box) const;
    [[nodiscard]] Result<Points> make_children(const Points& parents) const;
    void apply_formulas(Points& points) const;
    /// Whether the points that it is given may lie away from their homes.
    [[nodiscard]] bool is_displaced() const;

    PointStage::Pointer plan_;
    Precision precision_;
    std::optional<Program> program_;
    std::vector<Stage> inputs_;
};

/// Evaluates a program's Outputs::values at each point, with its attributes.
[[nodiscard]] std::vector<float> values_at(const Program& program, const Points& points);

}  // namespace karst::graph::points
