// A graph as a person writes it: named nodes, and what goes into their pins.
#pragma once

#include <glm/vec2.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "karst/core/coordinates.hpp"
#include "karst/core/curve.hpp"
#include "karst/core/image.hpp"
#include "karst/core/mesh_shape.hpp"
#include "karst/core/result.hpp"
#include "karst/graph/pin_type.hpp"

namespace karst {

struct Graph;
struct CustomNodes;

inline constexpr std::size_t max_graph_nodes = 100'000;
inline constexpr std::size_t max_graph_operations = 1'000'000;  ///< With functions expanded.
inline constexpr std::size_t max_graph_nesting = 256;  ///< Of functions, and within an expression.

/// What one input pin is given.
///
/// On a pin that takes numbers, a string is a link: "node", "node.pin", the name of a parameter,
/// or failing those "x", "y", "z" or "position". On a pin that takes a curve, an image, a mesh or a
/// table, it is the name of a parameter. On other pins it is a choice or text. A list of numbers is
/// a colour, a box or the like, or a table row by row.
struct Argument {
    std::variant<double, std::string, Vec3d, std::shared_ptr<const Curve>,
                 std::shared_ptr<const Image>, std::shared_ptr<const Graph>, std::vector<double>,
                 MeshShape::Pointer>
        value;
    std::size_t columns = 0;  ///< Of a table: how many numbers each row has. Otherwise 0.

    Argument() = default;
    ~Argument() = default;
    Argument(Argument&&) noexcept = default;
    Argument& operator=(Argument&&) noexcept = default;
    Argument& operator=(const Argument&) = default;

    // With GCC 12's library, this variant's own copy crashes if it runs out of memory.
    Argument(const Argument& other) : columns(other.columns) {
        std::visit([this](auto copy) { value = std::move(copy); }, other.value);
    }

    template <class T>
    requires std::is_arithmetic_v<T> Argument(T number) : value(static_cast<double>(number)) {}

    template <class T>
    requires(!std::is_arithmetic_v<T> && std::is_constructible_v<decltype(value), T>)
        Argument(T other)
        : value(std::move(other)) {}

    [[nodiscard]] static Argument table(std::size_t column_count, std::vector<double> numbers) {
        Argument rows(std::move(numbers));
        rows.columns = column_count;
        return rows;
    }
};

struct NodeInput {
    std::string pin;
    Argument argument;
};

struct Node {
    std::string name;               ///< Unique in its graph, without "." or "/".
    std::string type;               ///< From node_library().
    std::vector<NodeInput> inputs;  ///< Pins left out have their defaults.
    /// A bypassed node does nothing, and passes on what is linked to it. See docs/graphs.md.
    bool is_bypassed = false;
    std::optional<glm::dvec2> position{};  ///< In an editor, in pixels. It changes no value.
};

/// A value that the host, or a function's caller, can set by name.
struct Parameter {
    std::string name;
    double value = 0;
    double min = -std::numeric_limits<double>::infinity();
    double max = std::numeric_limits<double>::infinity();
    std::string description;
    /// A number, a row of numbers such as a vector or a colour, a curve, an image, a mesh or a
    /// table.
    PinType type = PinType::number;
    Argument argument{};  ///< In place of `value`, `min` and `max`, for any type but a number.
};

/// Nodes may come in any order. Names of types, pins and choices may be in any letter case.
struct Graph {
    std::string name;  ///< What errors call it, such as its file.
    std::vector<Parameter> parameters;
    std::vector<Node> nodes;
    /// From make_custom_nodes(). Those of the top graph serve its functions too.
    std::shared_ptr<const CustomNodes> custom_nodes;
    /// With doubles, a world reaches max_double_coordinate. If a function asks for them, so does
    /// the graph that calls it.
    Precision precision = Precision::floats;
    /// Whether GraphEnvironment::seed changes every noise and set of points, in its functions too.
    bool uses_world_seed = false;

    /// Appends a node and returns its name, which is also a link to it.
    std::string add(std::string node_name, std::string type, std::vector<NodeInput> inputs = {}) {
        nodes.push_back({std::move(node_name), std::move(type), std::move(inputs)});
        return nodes.back().name;
    }

    /// Links a pin of a node, as an editor would. If that makes a cycle, or check_graph() fails
    /// for another reason, nothing changes.
    [[nodiscard]] Result<> connect(const std::string& link, std::string_view node,
                                   const std::string& pin);

    /// Gives a parameter of any type another value. "call/name" reaches one of the function that
    /// the node "call" runs. If the value does not suit the parameter, nothing changes.
    [[nodiscard]] Result<> set_parameter(std::string_view path, Argument value);
};

/// Checks names, links, types, cycles and limits, in the graph and in its functions. Compiling
/// does this too.
[[nodiscard]] Result<> check_graph(const Graph& graph);

}  // namespace karst
