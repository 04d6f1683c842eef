// What each node of a graph gives, and what it costs.
#pragma once

#include <chrono>
#include <memory>
#include <span>

#include "karst/core/box.hpp"
#include "karst/editor/outline.hpp"

namespace karst {

enum class NodeState : std::uint8_t {
    computed,
    skipped,   ///< It is proven not to affect any voxel in the box.
    constant,  ///< The same all over the box.
    unused,    ///< It feeds no voxel anywhere.
};

struct NodeReport {
    std::string node;
    NodeState state = NodeState::unused;
    /// For each output, a proven range that holds all its parts; or none if it has no numbers.
    std::vector<std::optional<Interval>> ranges;
    /// Its share of generating the box, coarsely if that is large. A call's includes its function.
    std::chrono::nanoseconds time{0};
};

struct PinShape {
    std::size_t parts = 1;  ///< The numbers at a point. A surface has one, its distance.
    bool varies_with_height = false;
};

/// One graph of a draft, compiled as far as its faults allow. It never changes, and any number of
/// threads may use it. A node inside a function is named by the calls that lead to it:
/// "mesas/steps". A node without outputs has one pin, the value that it takes in.
class Preview {
public:
    /// None for a pin that has no numbers, or that a fault spoils, or that has a value only for
    /// some other node, as one that reads a point's attributes does.
    [[nodiscard]] std::optional<PinShape> shape_of(const PinName& pin) const;

    /// For each pin, the parts of the first point, then those of the next, and so on; or nothing
    /// if it has no shape. In a pass, points are rounded down to the cells of `lod`, and the box
    /// round them may have up to 2^24 of those.
    [[nodiscard]] Result<std::vector<std::vector<float>>> sample(std::span<const PinName> pins,
                                                                 std::span<const Vec3> points,
                                                                 int lod = 0) const;

    /// The same for points in doubles. A graph that computes in floats rounds them.
    [[nodiscard]] Result<std::vector<std::vector<float>>> sample_doubles(
        std::span<const PinName> pins, std::span<const Vec3d> points, int lod = 0) const;

    /// Points and boxes must be within max_coordinate_for() this.
    [[nodiscard]] Precision precision() const;

    /// On each node that has numbers. It generates up to 64 chunks to time them.
    [[nodiscard]] Result<std::vector<NodeReport>> report(const Box& box) const;

private:
    friend class Draft;
    struct State;
    explicit Preview(std::shared_ptr<const State> state) : state_(std::move(state)) {}

    std::shared_ptr<const State> state_;
};

}  // namespace karst
