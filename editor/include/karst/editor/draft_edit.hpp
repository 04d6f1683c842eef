// The changes that an editor can make to a draft. Values are JSON, as docs/graphs.md gives them.
#pragma once

#include <map>
#include <variant>

#include "karst/editor/outline.hpp"

namespace karst {

/// With both `from` and `to`, it goes into the wire between them. It chooses its own pins.
struct AddNode {
    std::string type;
    glm::dvec2 position{0};
    std::optional<PinName> from;  ///< An output that is to feed it.
    std::optional<PinName> to;    ///< An input that it is to feed.
    std::string function;         ///< For a call: the name or the file of its function.
};

/// Also removes parameters. The pins that they fed go back to their defaults.
struct RemoveNodes {
    std::vector<std::string> names;
};

/// Of a node or a parameter. Links follow, and so do the calls of a function.
struct RenameNode {
    std::string name;
    std::string new_name;
};

struct SetInput {
    PinName input;
    std::string value;  ///< Empty for its default.
};

/// It is refused if the types do not fit, or if it would make a cycle.
struct LinkPins {
    PinName from;
    PinName to;
};

/// Puts a node into the wire that ends at an input.
struct InsertNode {
    std::string node;
    PinName before;
};

struct SetBypassed {
    std::vector<std::string> nodes;
    bool is_bypassed = true;
};

struct SetLayout {
    std::map<std::string, glm::dvec2> positions;    ///< Other nodes stay where they are.
    std::optional<std::vector<DraftFrame>> frames;  ///< All of them.
};

/// Adds it if it is new.
struct SetParameter {
    Parameter parameter;
    /// For any type but a number: JSON in place of Parameter::argument, so that it may name a file.
    std::string value{};
};

/// Changes those that are given.
struct SetGraphOptions {
    std::optional<Precision> precision{};
    std::optional<bool> uses_world_seed{};
};

/// Makes a parameter of the value that a pin has, and links the pin to it.
struct ExposeInput {
    PinName input;
};

/// Moves nodes into a new function, and puts a call in their place. No value changes.
struct MakeFunction {
    std::vector<std::string> nodes;
    std::string name = "function";
};

/// Takes what Draft::copy() gives, or any graph's JSON. Names that are taken get a number.
struct PasteNodes {
    std::string text;
    glm::dvec2 position{0};  ///< For the top left corner.
};

/// Makes a Karst file of a graph that is in another program's, and refers to that one instead.
struct ConvertGraph {};

// The rest change the world file, whichever graph they are applied to.

struct SetSetting {
    std::vector<std::string> keys;  ///< Such as {"view", "water"}, or {"passes", "2", "chance"}.
    std::string value;              ///< Empty to remove it.
};

struct AddPass {
    bool places_structures = false;
};

struct RemovePass {
    std::size_t pass = 0;
};

struct MovePass {
    std::size_t pass = 0;
    std::size_t to = 0;
};

using DraftEdit =
    std::variant<AddNode, RemoveNodes, RenameNode, SetInput, LinkPins, InsertNode, SetBypassed,
                 SetLayout, SetParameter, ExposeInput, MakeFunction, PasteNodes, ConvertGraph,
                 SetSetting, AddPass, RemovePass, MovePass, SetGraphOptions>;

/// What an edit has made, for the editor to show and select.
struct DraftChange {
    std::string graph;
    std::vector<std::string> names;  ///< Of new nodes, or of a new parameter.
};

}  // namespace karst
