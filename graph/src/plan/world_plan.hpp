// All that a graph asks for besides voxels.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "graph/src/plan/point_stage.hpp"
#include "karst/graph/graph_orders.hpp"

namespace karst::graph {

struct PlannedLayer {
    InstanceLayer layer;
    PointStage::Pointer points;
    int mesh = 0;  ///< It takes the points with this in slot::mesh. A node's first layer has 0.
};

struct PlannedSurface {
    SurfaceLayer layer;
    ValueId distance = no_value;
};

struct PlannedTexture {
    Box bounds;
    Vec3i size{0};
    ValueId value = no_value;
};

/// Its values are places on the whole tape, before that is stripped for any one use.
struct WorldPlan {
    GraphOrders orders;
    std::map<std::string, ValueId> attributes;
    std::vector<PlannedLayer> layers;
    std::vector<PlannedSurface> surfaces;
    std::map<std::string, PlannedTexture> textures;

    [[nodiscard]] bool has_values() const {
        return !attributes.empty() || !layers.empty() || !surfaces.empty() || !textures.empty();
    }
};

}  // namespace karst::graph
