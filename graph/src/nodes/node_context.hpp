// What a node sees while it is lowered.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "graph/src/nodes/node_definition.hpp"
#include "graph/src/nodes/surface.hpp"
#include "graph/src/tape/native.hpp"
#include "karst/core/box.hpp"

namespace karst::graph {

class Lowering;
class Program;
class ResourcePool;
struct Collected;
struct Outputs;
struct Request;
struct ResolvedNode;
struct Source;

/// What a node passes to its inputs when it asks for them.
struct Query {
    Vector position;
    std::map<std::string, Scalar, std::less<>> data;

    [[nodiscard]] Query at(const Vector& moved) const { return {moved, data}; }
    [[nodiscard]] Query with(std::string_view datum, Scalar value) const {
        Query changed = *this;
        changed.data.insert_or_assign(std::string(datum), value);
        return changed;
    }
};

/// One node under one chain of calls.
struct NodeRef {
    std::uint32_t scope = 0;
    std::uint32_t node = 0;

    friend bool operator==(const NodeRef&, const NodeRef&) = default;
    friend bool operator<(const NodeRef& a, const NodeRef& b) {
        return a.scope != b.scope ? a.scope < b.scope : a.node < b.node;
    }
};

/// While is_waiting(), inputs are pending, constants are their pins' fallbacks, and the node's
/// result and errors are thrown away.
class NodeContext {
public:
    NodeContext(Lowering& lowering, const Request& request);

    [[nodiscard]] Query query() const;

    /// The voxel's own position, whatever the query's is.
    [[nodiscard]] Vector world_position() const;

    /// A datum of the query. If there is none, fails and says to add a `provider` node.
    [[nodiscard]] Scalar datum(std::string_view name, std::string_view provider);

    /// The distance that is at the voxel already.
    [[nodiscard]] Scalar given_distance() const;

    /// One of the inputs of the tape, whatever the graph is compiled for.
    [[nodiscard]] Scalar tape_input(ValueId input) const;

    /// An input, converted to its pin's type, under this node's query or under a changed one.
    [[nodiscard]] Value value(std::string_view pin);
    [[nodiscard]] Value value(std::string_view pin, const Query& query);
    [[nodiscard]] Scalar operator()(std::string_view pin) {
        return convert(pin, value(pin), PinType::number).number();
    }
    [[nodiscard]] Vector vector(std::string_view pin) { return value(pin).vector(); }
    [[nodiscard]] Surface surface(std::string_view pin) { return object<Surface>(value(pin)); }

    /// Fails, naming the pin, if the value does not convert.
    [[nodiscard]] Value convert(std::string_view pin, const Value& value, PinType type);

    /// Converts values to the one type that holds them all.
    void unify(std::span<const std::string_view> pins, std::span<Value> values);

    /// What a value holds, or a default while there is nothing.
    template <class Object>
    [[nodiscard]] static Object object(const Value& value) {
        return value.object<Object>() != nullptr ? *value.object<Object>() : Object{};
    }

    /// Applies a formula to each part of its inputs, which may be numbers, vectors or colours.
    template <class Formula, class... Pins>
    [[nodiscard]] Value each(const Formula& formula, Pins... pins) {
        std::array<Value, sizeof...(pins)> values{value(pins)...};
        std::vector<Scalar> parts(unify_numbers(std::array{std::string_view(pins)...}, values));
        for (std::size_t i = 0; i < parts.size(); ++i) {
            parts[i] =
                std::apply([&](const auto&... inputs) { return formula(inputs[i]...); }, values);
        }
        return {values[0].type(), std::move(parts)};
    }

    /// An input that must not vary with position.
    [[nodiscard]] float constant(std::string_view pin);
    [[nodiscard]] float constant(std::string_view pin, float low, float high);
    [[nodiscard]] std::int32_t integer(std::string_view pin);
    [[nodiscard]] std::int32_t integer(std::string_view pin, int low, int high);

    /// The pin "seed", changed by the world's seed if the graph asks for that. The first is for an
    /// integer pin, and the second for a number.
    [[nodiscard]] std::int32_t seed();
    [[nodiscard]] Scalar varying_seed();

    /// `Enum` lists the pin's choices in order.
    template <class Enum>
    [[nodiscard]] Enum choice(std::string_view pin) const {
        return static_cast<Enum>(choice_index(pin));
    }

    [[nodiscard]] std::string text(std::string_view pin);

    /// A Curve, an Image or a MeshShape; null, after failing, if the node has none.
    template <class T>
    [[nodiscard]] std::shared_ptr<const T> resource(std::string_view pin) {
        const Argument* const argument = literal(pin);
        return argument != nullptr ? std::get<std::shared_ptr<const T>>(argument->value) : nullptr;
    }

    /// Null, after failing, if the node has none.
    [[nodiscard]] const Argument* table(std::string_view pin) { return literal(pin); }

    /// Whether the document sets the pin.
    [[nodiscard]] bool is_given(std::string_view pin) const;

    /// Which output is asked for. Numbers past a node's outputs are its own to give a meaning.
    [[nodiscard]] std::size_t output() const;
    [[nodiscard]] Value pick(std::initializer_list<Value> outputs) const {
        return outputs.begin()[output()];
    }

    [[nodiscard]] NodeRef self() const;
    /// Such as "call/node".
    [[nodiscard]] std::string path() const;

    /// Asks any node for an output.
    [[nodiscard]] Value ask(const NodeRef& node, std::uint32_t output, const Query& query);

    /// An operation with a resource from resources(), or a failure if that is an error.
    Scalar emit(Op op, std::span<const Scalar> operands, const Result<const Resource*>& resource);
    [[nodiscard]] ResourcePool& resources() const;

    /// Natives with the same `identity` must be the same function.
    Scalar emit_native(const std::string& identity, const Vector& operands, Native native);

    /// Returns each of its results.
    std::vector<Scalar> emit_routine(std::shared_ptr<const Routine> routine,
                                     std::span<const Scalar> operands);

    /// For a routine to run: a program for values that have been lowered.
    [[nodiscard]] Program program_for(Outputs outputs) const;

    [[nodiscard]] Precision precision() const;
    [[nodiscard]] SimdLevel simd_level() const;

    /// Whether the node's result will be thrown away, so that costly work is needless.
    [[nodiscard]] bool is_in_vain() const { return is_waiting() || error_.has_value(); }

    /// 1 where a point lies in a box, else 0.
    [[nodiscard]] Scalar is_inside(const Vector& point, const Value& box);

    /// For nodes that give results: where a finished value is on the tape, and where to record it.
    [[nodiscard]] ValueId id_of(Scalar scalar) const;
    [[nodiscard]] Collected& collected() const;

    // For the nodes whose pins are their own.
    [[nodiscard]] Scalar lower_expression();
    [[nodiscard]] Value lower_call();
    [[nodiscard]] std::optional<Value> caller_argument();

    /// In place of a bypassed node's own definition.
    [[nodiscard]] Value lower_bypass();

    /// Keeps the first message, and returns a value for the node to return.
    Scalar fail(std::string message);
    Scalar fail(Error error);

    [[nodiscard]] bool is_waiting() const;
    [[nodiscard]] const std::optional<Error>& error() const { return error_; }

private:
    [[nodiscard]] std::size_t index_of(std::string_view pin) const;
    [[nodiscard]] Value value_at(std::size_t pin, std::uint32_t query);
    [[nodiscard]] double exact_constant(std::string_view pin);
    [[nodiscard]] std::uint32_t seed_shift() const;
    [[nodiscard]] std::size_t choice_index(std::string_view pin) const;
    [[nodiscard]] const Argument* literal(std::string_view pin);
    /// Returns how many parts they have.
    std::size_t unify_numbers(std::span<const std::string_view> pins, std::span<Value> values);

    Lowering& lowering_;
    const Request& request_;
    const ResolvedNode& node_;
    std::size_t waiting_before_;
    bool is_waiting_for_constants_ = false;
    std::optional<Error> error_;
};

/// The box, if all its parts are constants.
[[nodiscard]] std::optional<Box> constant_box(const Value& box);

}  // namespace karst::graph
