// What a node sees while it is lowered.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "graph/nodes/node_definition.hpp"
#include "graph/tape/scalar_math.hpp"

namespace karst::graph {

class Lowering;
class ResourcePool;
struct Outputs;
struct Request;
struct ResolvedNode;
struct Source;

/// What flows along a link: one scalar, or the three of a vector.
class Value {
public:
    Value(Scalar number) : parts_{number, number, number} {}
    Value(const std::array<Scalar, 3>& vector) : parts_(vector) {}

    /// A number from the document, which keeps all its digits in case it is a seed.
    [[nodiscard]] static Value exactly(double number) {
        Value value(Scalar(static_cast<float>(number)));
        value.exact_ = number;
        return value;
    }

    [[nodiscard]] Scalar number() const { return parts_[0]; }
    [[nodiscard]] const std::array<Scalar, 3>& vector() const { return parts_; }
    [[nodiscard]] std::optional<double> exact() const { return exact_; }

    [[nodiscard]] bool is_pending() const {
        return parts_[0].is_pending() || parts_[1].is_pending() || parts_[2].is_pending();
    }

private:
    std::array<Scalar, 3> parts_;
    std::optional<double> exact_;
};

/// What a node passes to its inputs when it asks for them.
struct Query {
    std::array<Scalar, 3> position;
};

/// While is_waiting(), inputs are pending, constants are their pins' fallbacks, and the node's
/// result and errors are thrown away.
class NodeContext {
public:
    NodeContext(Lowering& lowering, const Request& request);

    [[nodiscard]] Query query() const;

    /// The distance that is at the voxel already.
    [[nodiscard]] Scalar given_distance() const;

    /// An input, under this node's query or under a changed one.
    [[nodiscard]] Value value(std::string_view pin);
    [[nodiscard]] Value value(std::string_view pin, const Query& query);
    [[nodiscard]] Scalar operator()(std::string_view pin) { return value(pin).number(); }

    /// An input that must not vary with position.
    [[nodiscard]] float constant(std::string_view pin);
    [[nodiscard]] std::int32_t integer(std::string_view pin);

    /// `Enum` lists the pin's choices in order.
    template <class Enum>
    [[nodiscard]] Enum choice(std::string_view pin) const {
        return static_cast<Enum>(choice_index(pin));
    }

    /// A Curve or an Image; null, after failing, if the node has none.
    template <class T>
    [[nodiscard]] std::shared_ptr<const T> resource(std::string_view pin) {
        const Argument* const argument = literal(pin);
        return argument != nullptr ? std::get<std::shared_ptr<const T>>(argument->value) : nullptr;
    }

    /// Whether the document sets the pin.
    [[nodiscard]] bool is_given(std::string_view pin) const;

    /// Which output is asked for.
    [[nodiscard]] std::size_t output() const;
    [[nodiscard]] Scalar pick(std::initializer_list<Scalar> outputs) const {
        return outputs.begin()[output()];
    }

    /// An operation with a resource from resources(), or a failure if that is an error.
    Scalar emit(Op op, std::span<const Scalar> operands, const Result<const Resource*>& resource);
    [[nodiscard]] ResourcePool& resources() const;

    /// For output nodes: where a finished value is on the tape, and where to record it.
    [[nodiscard]] ValueId id_of(Scalar scalar) const;
    [[nodiscard]] Outputs& outputs() const;

    // For the nodes whose pins are their own.
    [[nodiscard]] Scalar lower_expression();
    [[nodiscard]] Value lower_call();
    [[nodiscard]] std::optional<Value> caller_argument();

    /// Keeps the first message, and returns a value for the node to return.
    Scalar fail(std::string message);

    [[nodiscard]] bool is_waiting() const;
    [[nodiscard]] const std::optional<std::string>& error() const { return error_; }

private:
    [[nodiscard]] std::size_t index_of(std::string_view pin) const;
    [[nodiscard]] Value value_at(std::size_t pin, std::uint32_t query);
    [[nodiscard]] double exact_constant(std::string_view pin);
    [[nodiscard]] std::size_t choice_index(std::string_view pin) const;
    [[nodiscard]] const Argument* literal(std::string_view pin);

    Lowering& lowering_;
    const Request& request_;
    const ResolvedNode& node_;
    std::size_t waiting_before_;
    std::optional<std::string> error_;
};

}  // namespace karst::graph
