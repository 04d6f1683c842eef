#include "formats/src/blocks/world_graph_kinds.hpp"

namespace karst::formats {

std::vector<WorldGraphKind> world_graph_kinds() {
    std::vector<WorldGraphKind> kinds{
        {"Constant", "Constant", {}, {{"value", "value"}}},
        {"TileID", "Constant", {}, {{"tileId", "value"}}},
        {"ID", "Constant", {}, {{"tileId", "value"}}},
        {"PositionX", "InputX"},
        {"PositionY", "InputY"},
        {"Branch", "Branch", {"condition", "if_true", "if_false"}},
        {"QueryTile",
         "QueryTile",
         {},
         {{"offsetX", "offset_x"}, {"offsetY", "offset_y"}, {"expectedId", "tile"}}},
        {"QueryRange",
         "QueryRange",
         {},
         {{"minX", "min_x"},
          {"minY", "min_y"},
          {"maxX", "max_x"},
          {"maxY", "max_y"},
          {"tileId", "tile"}}},
        {"QueryDistance",
         "QueryDistance",
         {},
         {{"tileId", "tile"}, {"maxDistance", "max_distance"}}}};
    for (const std::string_view name : {"Sin", "Cos", "Not"}) {
        kinds.push_back({name, name, {"x"}});
    }
    for (const std::string_view name :
         {"Add", "Subtract", "Multiply", "Divide", "Modulo", "Less", "Greater", "LessEqual",
          "GreaterEqual", "Equal", "And", "Or"}) {
        kinds.push_back({name, name, {"a", "b"}});
    }
    return kinds;
}

}  // namespace karst::formats
