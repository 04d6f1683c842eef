// The nodes and connections of a godot_voxel graph, as they are stored.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/src/godot/text_format.hpp"
#include "graph/src/nodes/node_definition.hpp"

namespace karst::formats::godot {

struct OutputPort {
    std::size_t node = 0;
    std::size_t port = 0;
};

struct StoredNode {
    std::string id;
    std::string type;
    const Value* fields = nullptr;
    const graph::NodeDefinition* definition = nullptr;  ///< Ours, of the same name.
    std::map<std::size_t, OutputPort> connections;      ///< By input port.
    bool used = false;                                  ///< Whether it is or feeds an output.

    /// Such as: node 7 (Curve).
    [[nodiscard]] std::string place() const;

    [[nodiscard]] bool is_output() const {
        return definition->writes_voxels || definition->form == graph::NodeForm::function_output;
    }
};

/// In order of id.
[[nodiscard]] Result<std::vector<StoredNode>> read_graph_data(const Value& graph_data);

}  // namespace karst::formats::godot
