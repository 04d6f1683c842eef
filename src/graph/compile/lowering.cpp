#include "graph/compile/lowering.hpp"

#include "core/fail.hpp"
#include "graph/document/graph_errors.hpp"

namespace karst::graph {
namespace {

Value literal_value(const Argument& literal) {
    if (const auto* const vector = std::get_if<Vec3d>(&literal.value)) {
        const Vec3 parts(*vector);
        return std::array<Scalar, 3>{parts.x, parts.y, parts.z};
    }
    return Value::exactly(std::get<double>(literal.value));
}

}  // namespace

Lowering::Lowering(const ResolvedGraph& graph, std::map<std::string, double> parameters,
                   SimdLevel simd, Role role)
    : role_(role),
      resources_(builder_, simd),
      parameters_(std::move(parameters)),
      scopes_{{.graph = &graph}} {
    query_at({Scalar(builder_, 0), Scalar(builder_, 1), Scalar(builder_, 2)});
}

Result<Value> Lowering::lower(NodeIndex node, std::uint32_t pin) {
    const Request wanted{.node = node, .pin = pin};
    waiting_.assign(1, wanted);
    while (!waiting_.empty()) {
        const Request request = waiting_.back();
        const auto [entry, is_new] =
            answer_ids_.try_emplace(request, static_cast<std::uint32_t>(answers_.size()));
        const std::uint32_t id = entry->second;
        if (is_new) {
            answers_.push_back({request, Scalar::pending()});
        } else if (!answers_[id].value.is_pending()) {
            waiting_.pop_back();
            continue;
        }

        builder_.set_origin(id);
        NodeContext context(*this, request);
        const Value value = node_of(request).definition->lower(context);
        if (!context.is_waiting()) {
            if (context.error()) {
                return fail(place_of(request), ": ", *context.error());
            }
            answers_[id].value = value;
            waiting_.pop_back();
        }
        if (builder_.operation_count() > max_graph_operations ||
            answers_.size() > max_expanded_nodes) {
            return fail(describe_too_large());
        }
    }
    return answers_[answer_ids_.at(wanted)].value;
}

Value Lowering::value_of(std::uint32_t scope, const Source& source, std::uint32_t query) {
    if (source.kind == Source::Kind::literal) {
        return literal_value(*source.literal);
    }
    if (source.kind == Source::Kind::position) {
        return queries_[query].position[source.index];
    }
    if (source.kind == Source::Kind::parameter) {
        return parameter_of(scope, source.index, query);
    }
    const Request request{scope, source.index, source.pin, query};
    const auto known = answer_ids_.find(request);
    if (known != answer_ids_.end() && !answers_[known->second].value.is_pending()) {
        return answers_[known->second].value;
    }
    waiting_.push_back(request);
    return Scalar::pending();
}

std::optional<Value> Lowering::argument_of(std::uint32_t scope, std::size_t pin,
                                           std::uint32_t query) {
    const Scope& inner = scopes_[scope];
    if (inner.call == nullptr || !inner.call->sources[pin].given) {
        return std::nullopt;
    }
    // Arguments are read where the caller stands, unless the function asks at another position.
    return value_of(inner.caller_scope, inner.call->sources[pin],
                    query == inner.entry_query ? inner.caller_query : query);
}

Value Lowering::parameter_of(std::uint32_t scope, std::size_t parameter, std::uint32_t query) {
    const ResolvedGraph& graph = *scopes_[scope].graph;
    const Parameter& declared = graph.graph->parameters[parameter];
    if (!parameters_.empty()) {
        if (const auto set = parameters_.find(path_of(scope) + declared.name);
            set != parameters_.end()) {
            return Value::exactly(set->second);
        }
    }
    return argument_of(scope, graph.pin_of_parameter(parameter), query)
        .value_or(Value::exactly(declared.value));
}

std::uint32_t Lowering::query_at(const std::array<Scalar, 3>& position) {
    const std::array ids{builder_.id_of(position[0]), builder_.id_of(position[1]),
                         builder_.id_of(position[2])};
    const auto [entry, is_new] =
        query_ids_.try_emplace(ids, static_cast<std::uint32_t>(queries_.size()));
    if (is_new) {
        queries_.push_back({position});
    }
    return entry->second;
}

std::uint32_t Lowering::scope_of(const Request& call, std::uint32_t entry_query) {
    const Request any_pin{call.scope, call.node, 0, call.query};
    const auto [entry, is_new] =
        scope_ids_.try_emplace(any_pin, static_cast<std::uint32_t>(scopes_.size()));
    if (is_new) {
        const ResolvedNode& node = node_of(call);
        scopes_.push_back({node.function.get(), call.scope, &node, call.query, entry_query});
    }
    return entry->second;
}

std::string Lowering::path_of(std::uint32_t scope) const {
    const Scope& inner = scopes_[scope];
    return inner.call == nullptr ? "" : path_of(inner.caller_scope) + inner.call->node->name + '/';
}

std::string Lowering::place_of(const Request& request) const {
    std::string place = graph::place_of(*node_of(request).node);
    for (const Scope* scope = &scopes_[request.scope]; scope->call != nullptr;
         scope = &scopes_[scope->caller_scope]) {
        const std::string& function = scope->graph->graph->name;
        place = concat(graph::place_of(*scope->call->node), ": ", function,
                       function.empty() ? "" : ": ", place);
    }
    return place;
}

std::size_t Lowering::RequestHash::operator()(const Request& request) const noexcept {
    std::size_t hash = request.scope;
    for (const std::uint32_t field : {request.query, request.pin, request.node}) {
        hash = hash * 1000003U + field;
    }
    return hash;
}

}  // namespace karst::graph
