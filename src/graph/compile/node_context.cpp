#include "graph/nodes/node_context.hpp"

#include <cmath>

#include "core/text.hpp"
#include "graph/compile/lowering.hpp"
#include "graph/compile/pin_binding.hpp"

namespace karst::graph {

NodeContext::NodeContext(Lowering& lowering, const Request& request)
    : lowering_(lowering),
      request_(request),
      node_(lowering.node_of(request)),
      waiting_before_(lowering.waiting_.size()) {}

Query NodeContext::query() const {
    return lowering_.queries_[request_.query];
}

Scalar NodeContext::given_distance() const {
    return lowering_.role_ == Role::shape ? Scalar(lowering_.builder_, given_sdf) : Scalar(0);
}

std::size_t NodeContext::index_of(std::string_view pin) const {
    return find_pin(node_.inputs, pin).value();
}

Value NodeContext::value_at(std::size_t pin, std::uint32_t query) {
    return lowering_.value_of(request_.scope, node_.sources[pin], query);
}

Value NodeContext::value(std::string_view pin) {
    return value_at(index_of(pin), request_.query);
}

Value NodeContext::value(std::string_view pin, const Query& query) {
    if (Value(query.position).is_pending()) {
        return Scalar::pending();
    }
    return value_at(index_of(pin), lowering_.query_at(query.position));
}

double NodeContext::exact_constant(std::string_view pin) {
    const Value given = value(pin);
    if (given.number().is_constant() && std::isfinite(given.number().constant())) {
        return given.exact().value_or(given.number().constant());
    }
    fail(concat(quote(pin), ": type mismatch: it must be one finite number everywhere; give it a ",
                "number, a parameter, or arithmetic on those"));
    return std::get<double>(node_.inputs[index_of(pin)].fallback->value);
}

float NodeContext::constant(std::string_view pin) {
    return static_cast<float>(exact_constant(pin));
}

std::int32_t NodeContext::integer(std::string_view pin) {
    using Limits = std::numeric_limits<std::int32_t>;
    const double number = exact_constant(pin);
    if (number != std::floor(number) || number < Limits::min() || number > Limits::max()) {
        fail(concat(quote(pin), " is ", number, "; use a whole number that fits in 32 bits"));
        return 0;
    }
    return static_cast<std::int32_t>(number);
}

std::size_t NodeContext::choice_index(std::string_view pin) const {
    return node_.sources[index_of(pin)].index;
}

const Argument* NodeContext::literal(std::string_view pin) {
    const std::size_t index = index_of(pin);
    if (node_.sources[index].literal == nullptr) {
        fail(describe_missing(node_.inputs[index]));
    }
    return node_.sources[index].literal;
}

bool NodeContext::is_given(std::string_view pin) const {
    return node_.sources[index_of(pin)].given;
}

std::size_t NodeContext::output() const {
    return request_.pin;
}

Scalar NodeContext::emit(Op op, std::span<const Scalar> operands,
                         const Result<const Resource*>& resource) {
    if (is_waiting()) {
        return Scalar::pending();
    }
    if (!resource) {
        return fail(resource.error().message);
    }
    const Scalar first = lowering_.builder_.emit(op, operands, *resource);
    const auto part = static_cast<ValueId>(part_count(op) > 0 ? output() : 0);
    return {lowering_.builder_, first.id() + part};
}

ResourcePool& NodeContext::resources() const {
    return lowering_.resources_;
}

ValueId NodeContext::id_of(Scalar scalar) const {
    return lowering_.builder_.id_of(scalar);
}

Outputs& NodeContext::outputs() const {
    return lowering_.outputs_;
}

Scalar NodeContext::lower_expression() {
    std::vector<Scalar> variables;
    for (std::size_t pin = node_.definition->inputs.size(); pin < node_.inputs.size(); ++pin) {
        variables.push_back(value_at(pin, request_.query).number());
    }
    return is_waiting() ? Scalar::pending() : node_.expression->lower(variables);
}

Value NodeContext::lower_call() {
    Query entry;
    for (std::size_t axis = 0; axis < entry.position.size(); ++axis) {
        entry.position[axis] = value_at(1 + axis, request_.query).number();
    }
    if (is_waiting()) {
        return Scalar::pending();
    }
    const std::uint32_t query = lowering_.query_at(entry.position);
    const ResolvedNode& result = node_.function->nodes[node_.function->output_nodes[output()]];
    return lowering_.value_of(lowering_.scope_of(request_, query), result.sources.front(), query);
}

std::optional<Value> NodeContext::caller_argument() {
    return lowering_.argument_of(request_.scope, node_.caller_pin, request_.query);
}

Scalar NodeContext::fail(std::string message) {
    if (!error_) {
        error_ = std::move(message);
    }
    return 0;
}

bool NodeContext::is_waiting() const {
    return lowering_.waiting_.size() > waiting_before_;
}

}  // namespace karst::graph
