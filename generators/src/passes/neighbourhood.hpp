// Answers a pass's questions about the one before.
#pragma once

#include <map>

#include "generators/src/passes/stage.hpp"

namespace karst::generators {

/// An offset in the cells of a LOD. It is rounded away from 0, so a neighbour stays a neighbour.
[[nodiscard]] Vec3i in_cells(const Vec3i& offset, int lod);

/// The answer that a query has wherever all the ids that it sees are in a range.
[[nodiscard]] Interval bound_query(const graph::PassQuery& query, const Interval& ids);

/// The offsets that a program's queries look at, and the cell itself.
[[nodiscard]] VoxelRange reach_of(const graph::Program& program);

/// The cells of the pass before that queries of that reach read in a block.
[[nodiscard]] BlockRequest with_reach(const BlockRequest& block, const VoxelRange& reach);

/// A previous pass of which only the range of its ids is known.
class KnownIds final : public graph::PreviousPass {
public:
    explicit KnownIds(const Interval& ids) : ids_(ids) {}

    void answer(const graph::PassQuery& /*query*/, const graph::OperandArrays& /*cells*/,
                std::span<float> /*out*/) override {}
    [[nodiscard]] Interval bound(const graph::PassQuery& query,
                                 const graph::OperandRanges& /*cells*/) override {
        return bound_query(query, ids_);
    }

private:
    Interval ids_;
};

/// Counts and distances come from tables for each id that is asked about, so a query costs the same
/// whatever its size.
class Neighbourhood final : public graph::PreviousPass {
public:
    /// The cells must reach as far as the queries do.
    explicit Neighbourhood(const Cells& cells);

    void answer(const graph::PassQuery& query, const graph::OperandArrays& positions,
                std::span<float> out) override;
    [[nodiscard]] Interval bound(const graph::PassQuery& query,
                                 const graph::OperandRanges& positions) override;

private:
    using Sums = std::vector<std::uint32_t>;
    using Steps = std::vector<std::uint16_t>;

    [[nodiscard]] Vec3i cell_at(const Vec3& position) const;
    [[nodiscard]] const Sums& sums_of(int id);
    [[nodiscard]] std::uint32_t count(const Sums& sums, const VoxelRange& range) const;
    [[nodiscard]] const Steps& steps_to(int id);
    [[nodiscard]] int steps_to_another(const Sums& sums, const Vec3i& cell,
                                       const Vec3i& farthest) const;

    const Cells& cells_;
    Interval ids_ = Interval::empty();
    std::map<int, Sums> sums_;
    std::map<int, Steps> steps_;
};

}  // namespace karst::generators
