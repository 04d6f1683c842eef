#include "graph/src/compile/lowering.hpp"

#include <utility>

#include "core/src/fail.hpp"
#include "graph/src/compile/pin_binding.hpp"
#include "graph/src/document/graph_errors.hpp"

namespace karst::graph {
namespace {

Value literal_value(const Argument& literal, PinType wanted) {
    if (const auto* const vector = std::get_if<Vec3d>(&literal.value)) {
        const Vec3 parts(*vector);
        return Vector{parts.x, parts.y, parts.z};
    }
    if (const auto* const list = std::get_if<std::vector<double>>(&literal.value)) {
        std::vector<Scalar> parts(list->size());
        std::transform(list->begin(), list->end(), parts.begin(),
                       [](double part) { return static_cast<float>(part); });
        return {type_of(literal, wanted), std::move(parts)};
    }
    return Value::exactly(std::get<double>(literal.value));
}

}  // namespace

Lowering::Lowering(const ResolvedGraph& graph, CompileSettings settings)
    : resources_(builder_, settings.evaluation.simd),
      collected_{settings.role, settings.environment},
      parameters_(std::move(settings.parameters)),
      scopes_{{.graph = &graph}} {
    id_of({{Scalar(builder_, 0), Scalar(builder_, 1), Scalar(builder_, 2)}});
}

Result<Value> Lowering::lower(const NodeRef& node, std::uint32_t pin) {
    const Request wanted{node.scope, node.node, pin};
    waiting_.assign(1, wanted);
    // An inspection carries on after a failure, and must not take what was open for a loop.
    const auto abandon = [this](const std::string& message, ErrorCode code = ErrorCode::bad_input) {
        for (const Request& open : waiting_) {
            const auto known = answer_ids_.find(open);
            if (known != answer_ids_.end() && answers_[known->second].value.is_pending()) {
                answer_ids_.erase(known);
            }
        }
        return fail(code, message);
    };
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
        if (std::exchange(found_loop_, false)) {
            return abandon(place_of(request) +
                           ": it depends on itself through a channel; give one QueryChannel a "
                           "\"max_priority\"");
        }
        if (!context.is_waiting()) {
            if (context.error()) {
                return abandon(concat(place_of(request), ": ", context.error()->message),
                               context.error()->code);
            }
            answers_[id].value = value;
            waiting_.pop_back();
        }
        if (builder_.operation_count() > max_graph_operations ||
            answers_.size() > max_expanded_nodes) {
            return abandon(describe_too_large());
        }
    }
    return answers_[answer_ids_.at(wanted)].value;
}

Value Lowering::value_of(std::uint32_t scope, const Source& source, PinType type,
                         std::uint32_t query) {
    if (source.kind == Source::Kind::literal) {
        return literal_value(*source.literal, type);
    }
    if (source.kind == Source::Kind::position) {
        const Vector& position = queries_[query].position;
        return source.index < 3 ? Value(position[source.index]) : Value(position);
    }
    if (source.kind == Source::Kind::parameter) {
        return parameter_of(scope, source.index, query);
    }
    return answer_to({scope, source.index, source.pin, query});
}

Value Lowering::answer_to(const Request& request) {
    const auto known = answer_ids_.find(request);
    if (known != answer_ids_.end() && !answers_[known->second].value.is_pending()) {
        return answers_[known->second].value;
    }
    // What has been tried but not answered is waiting for the request that is being lowered.
    found_loop_ = found_loop_ || known != answer_ids_.end();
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
    const bool is_at_entry =
        are_same(queries_[query].position, queries_[inner.entry_query].position);
    return value_of(
        inner.caller_scope, inner.call->sources[pin], PinType::any,
        is_at_entry ? id_of(queries_[query].at(queries_[inner.caller_query].position)) : query);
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

std::uint32_t Lowering::id_of(const Query& query) {
    std::pair<std::vector<ValueId>, std::string> key;
    for (const Scalar& coordinate : query.position) {
        key.first.push_back(builder_.id_of(coordinate));
    }
    for (const auto& [name, value] : query.data) {
        key.first.push_back(builder_.id_of(value));
        key.second += concat(name.size(), ' ', name);
    }
    const auto [entry, is_new] =
        query_ids_.try_emplace(std::move(key), static_cast<std::uint32_t>(queries_.size()));
    if (is_new) {
        queries_.push_back(query);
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
