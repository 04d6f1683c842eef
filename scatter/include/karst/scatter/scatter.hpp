// The foliage and props that a graph's RenderMesh nodes place.
#pragma once

#include <memory>

#include "karst/generators/graph_generator.hpp"
#include "karst/scatter/instance.hpp"

namespace karst {

/// A pure function from boxes to instances; it knows nothing of edits. Immutable and cheap to copy.
/// A Terrain makes its own, and streams the instances with its chunks.
class Scatter {
public:
    explicit Scatter(const GraphGenerator& generator);

    [[nodiscard]] std::span<const InstanceLayer> layers() const;

    /// Sorted by id: those whose home is from `box.min` up to but not including `box.max`, of the
    /// layers that reach `lod`. Fails if it would take more than 4 million points at once.
    [[nodiscard]] Result<std::vector<Instance>> instances(const Box& box, int lod = 0) const;

    /// Only the layers that have collision, at any LOD. They keep their numbers.
    [[nodiscard]] Scatter for_collision() const;

    /// False if there is sure to be none in the box.
    [[nodiscard]] bool may_hold(const Box& box) const;

    /// Boxes outside which both give the same instances, if that can be shown.
    [[nodiscard]] std::optional<std::vector<Box>> difference_from(const Scatter& other) const;

private:
    struct State;
    std::shared_ptr<const State> state_;
};

}  // namespace karst
