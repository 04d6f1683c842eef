// The conformance suite for nodes that give no number by themselves, or need others round them.
#pragma once

#include "support/graphs.hpp"

namespace karst::test {

/// A small graph in which each node bears on the voxels, attributes, instances or orders.
struct Scene {
    Graph graph;
    bool is_pass = false;
};

/// The scenes that hold a node of this type, each fed by random nodes.
[[nodiscard]] std::vector<Scene> scenes_with(std::string_view type, unsigned seed);

/// Checks that all that a scene gives is inside its bounds, and has the same bits at every SIMD
/// level and with each optimisation off.
void expect_conformance(const Scene& scene, Dice& dice);

}  // namespace karst::test
