#include "graph/src/document/json_arrays.hpp"

namespace karst::graph {

Json write_grid(const MeshShape::Grid& grid) {
    return {JsonObject{{"origin", to_json(grid.origin)},
                       {"spacing", {shortest(grid.spacing)}},
                       {"size", to_json(grid.size)},
                       {"distances", write_array(std::span(grid.distances))}}};
}

Result<MeshShape::Pointer> read_grid(const Json& json) {
    KARST_TRY(json.check_keys({"origin", "spacing", "size", "distances"}));
    MeshShape::Grid grid;
    Vec3d origin;
    KARST_TRY(json.require("origin", origin));
    KARST_TRY(json.require("spacing", grid.spacing));
    KARST_TRY(json.require("size", grid.size));
    KARST_TRY(read_array(json, "distances", grid.distances));
    grid.origin = origin;
    return MeshShape::create(std::move(grid));
}

}  // namespace karst::graph
