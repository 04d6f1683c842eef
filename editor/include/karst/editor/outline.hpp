// A draft as an editor draws it: its graphs, their nodes and pins, and what is wrong with them.
#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <optional>
#include <string>
#include <vector>

#include "karst/graph/node_library.hpp"

namespace karst {

/// An input or an output. An empty `pin` stands for a node's first output.
struct PinName {
    std::string node;
    std::string pin;

    friend bool operator==(const PinName&, const PinName&) = default;
};

struct DraftInput {
    PinInfo pin;
    /// As JSON, or empty if the pin has its default. A string that is no `link` may name a
    /// parameter or an axis. A curve, an image, a mesh or a table names one as {"parameter": name}.
    std::string value;
    std::optional<PinName> link;  ///< The output that feeds it, whether or not that fits.
    bool is_unknown = false;      ///< The file gives it, but the node has no such pin.
};

struct DraftNode {
    std::string name;
    std::string type;                ///< As the library spells it, if it has it.
    const NodeInfo* kind = nullptr;  ///< Null for an unknown type.
    /// Those of its kind, and then an expression's variables or a function's inputs.
    std::vector<DraftInput> inputs;
    /// With the types that they turn out to have: `constant` for a number that is the same
    /// everywhere, and `any` only while that is open.
    std::vector<PinInfo> outputs;
    std::optional<glm::dvec2> position;
    bool is_bypassed = false;
    bool is_used = false;  ///< Whether it is one of its graph's outputs, or feeds one.
    std::string function;  ///< The id of the graph that it calls, if it is a call.
};

struct DraftParameter {
    Parameter parameter;
    bool is_whole = false;          ///< A pin that takes only whole numbers is linked to it.
    std::optional<Interval> usual;  ///< That of a pin that is linked to it.
    /// For any type but a number: as JSON, just as the file has it, even if that is wrong.
    std::string value{};
};

/// A titled box behind some nodes.
struct DraftFrame {
    std::string text;
    glm::dvec2 position{0};
    glm::dvec2 size{0};
    std::string color;  ///< "#rrggbb", or empty.
};

enum class GraphRole : std::uint8_t { generator, pass, condition, function };

struct DraftGraph {
    std::string id;  ///< Its file, "#", and the keys that lead to it there.
    std::string title;
    std::string file;  ///< From the draft's folder.
    GraphRole role = GraphRole::generator;
    std::size_t pass = 0;  ///< From 0, for a pass or its condition.
    /// It is in another program's file, and has no nodes here until ConvertGraph is applied.
    bool is_foreign = false;

    /// For Draft::preview(): the graph that runs this one, which may be itself, and what comes
    /// before the names of this one's nodes there, such as "mesas/".
    std::string root;
    std::string path;

    std::vector<DraftNode> nodes;
    std::vector<DraftParameter> parameters;
    std::vector<std::string> constants;  ///< Further names that a pin may take: those of blocks.
    std::vector<DraftFrame> frames;

    // As it asks for itself. A graph also computes in doubles if one of its functions does.
    Precision precision = Precision::floats;
    bool uses_world_seed = false;
};

struct Problem {
    /// An error keeps the world from loading. A warning does not, though it may become an error
    /// once its node is linked to an output.
    enum class Severity : std::uint8_t { error, warning };

    Severity severity = Severity::error;
    std::string graph;  ///< An id, or empty for the world as a whole.
    std::string node;   ///< Or a parameter. Empty for the graph as a whole.
    std::string pin;    ///< Empty for the node as a whole.
    std::string message;
};

struct Outline {
    std::vector<DraftGraph> graphs;  ///< The generator or the passes, each before its functions.
    std::vector<Problem> problems;
    /// The world file as JSON, with null in place of each graph. Empty if it is only a graph.
    std::string settings;
    bool is_tiles = false;
};

}  // namespace karst
