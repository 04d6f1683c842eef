#include "graph/src/compile/lowering.hpp"

#include <algorithm>
#include <utility>

#include "core/src/fail.hpp"
#include "graph/src/compile/pin_binding.hpp"
#include "graph/src/document/graph_errors.hpp"

namespace karst::graph {
namespace {

Value literal_value(const Argument& argument, PinType wanted, Precision precision) {
    if (const auto* const vector = std::get_if<Vec3d>(&argument.value)) {
        return Vector{literal(vector->x, precision), literal(vector->y, precision),
                      literal(vector->z, precision)};
    }
    if (const auto* const list = std::get_if<std::vector<double>>(&argument.value)) {
        std::vector<Scalar> parts(list->size());
        std::transform(list->begin(), list->end(), parts.begin(),
                       [&](double part) { return literal(part, precision); });
        return {type_of(argument, wanted), std::move(parts)};
    }
    return Value::exactly(std::get<double>(argument.value), precision);
}

}  // namespace

Lowering::Lowering(const ResolvedGraph& graph, CompileSettings settings, Faults* faults)
    : faults_(faults),
      options_(settings.evaluation),
      builder_(graph.precision),
      resources_(builder_, settings.evaluation.simd),
      collected_{settings.role, settings.environment},
      parameters_(std::move(settings.parameters)),
      uniforms_(std::move(settings.uniforms)),
      scopes_{{.graph = &graph}} {
    id_of({{Scalar(builder_, 0), Scalar(builder_, 1), Scalar(builder_, 2)}});
}

Result<Value> Lowering::lower(const Request& wanted) {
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
        const std::size_t depth = waiting_.size();
        Result<std::optional<Value>> value = try_to_answer(request);
        if (!value && faults_ == nullptr) {
            return abandon(concat(place_of(request), ": ", value.error().message),
                           value.error().code);
        }
        if (!value) {
            note_fault(request, value.error());
            value = Value::nothing();
        }
        if (value->has_value()) {
            const Graph& graph = *scopes_[request.scope].graph->graph;
            answers_[id].value = **value;
            answers_[id].is_spoilt =
                faults_ != nullptr &&
                (has_read_spoilt_ || faults_->has(graph, node_of(request).node->name));
            waiting_.resize(depth - 1);
        }
        if (builder_.operation_count() > max_graph_operations ||
            answers_.size() > max_expanded_nodes) {
            return abandon(describe_too_large());
        }
    }
    return answers_[answer_ids_.at(wanted)].value;
}

Result<std::optional<Value>> Lowering::try_to_answer(const Request& request) {
    const ResolvedNode& node = node_of(request);
    NodeContext context(*this, request);
    has_read_spoilt_ = false;
    const Value value =
        node.node->is_bypassed ? context.lower_bypass() : node.definition->lower(context);
    if (std::exchange(found_loop_, false)) {
        return fail(
            "it depends on itself through a channel; give one QueryChannel a \"max_priority\"");
    }
    if (context.is_waiting()) {
        return std::nullopt;
    }
    if (context.error()) {
        return tl::unexpected(*context.error());
    }
    return value;
}

void Lowering::note_fault(const Request& request, const Error& error) {
    const ResolvedNode& node = node_of(request);
    const Graph& graph = *scopes_[request.scope].graph->graph;
    // As every error does, it starts with its place.
    const auto pin = std::find_if(
        node.inputs.begin(), node.inputs.end(),
        [&](const PinInfo& input) { return error.message.starts_with(quote(input.name)); });
    const bool has_pin = pin != node.inputs.end();
    bool may_follow = has_read_spoilt_ || faults_->has(graph, node.node->name);
    if (has_pin) {
        const Source::Kind kind = node.sources[pin - node.inputs.begin()].kind;
        may_follow =
            has_read_spoilt_ && kind != Source::Kind::literal && kind != Source::Kind::missing;
    }
    if (!may_follow) {
        faults_->add({&graph, node.node->name, has_pin ? pin->name : "", error});
    }
    has_read_spoilt_ = true;
}

Value Lowering::value_of(std::uint32_t scope, const Source& source, PinType type,
                         std::uint32_t query) {
    if (source.kind == Source::Kind::literal) {
        return literal_value(*source.literal, type, precision());
    }
    if (source.kind == Source::Kind::cut) {
        has_read_spoilt_ = true;
        return Value::nothing();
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
        has_read_spoilt_ = has_read_spoilt_ || answers_[known->second].is_spoilt;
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
        inner.caller_scope, inner.call->sources[pin], inner.call->inputs[pin].type,
        is_at_entry ? id_of(queries_[query].at(queries_[inner.caller_query].position)) : query);
}

Value Lowering::parameter_of(std::uint32_t scope, std::size_t parameter, std::uint32_t query) {
    const ResolvedGraph& graph = *scopes_[scope].graph;
    const Parameter& declared = graph.graph->parameters[parameter];
    if (scope == 0 && uniforms_.contains(declared.name)) {
        return uniform(declared);
    }
    if (!parameters_.empty()) {
        if (const auto set = parameters_.find(path_of(scope) + declared.name);
            set != parameters_.end()) {
            return Value::exactly(set->second, precision());
        }
    }
    const std::optional<Value> given = argument_of(scope, graph.pin_of_parameter(parameter), query);
    if (declared.type == PinType::number) {
        return given.value_or(Value::exactly(declared.value, precision()));
    }
    if (faults_ != nullptr && !check_literal({.type = declared.type}, declared.argument)) {
        has_read_spoilt_ = true;  // The resolver has reported it.
        return Value::nothing();
    }
    const Value value =
        given.value_or(literal_value(declared.argument, declared.type, precision()));
    return converts(value.type(), declared.type) ? value.as(declared.type) : value;
}

const Argument* Lowering::asset_of(std::uint32_t scope, const Source& source) const {
    if (source.kind != Source::Kind::parameter) {
        return source.literal;
    }
    const Scope& inner = scopes_[scope];
    if (inner.call != nullptr) {
        const Source& given = inner.call->sources[inner.graph->pin_of_parameter(source.index)];
        if (given.given) {
            return asset_of(inner.caller_scope, given);
        }
    }
    // In an unfinished graph, a parameter may hold anything.
    const Parameter& parameter = inner.graph->graph->parameters[source.index];
    const bool is_sound =
        faults_ == nullptr || check_literal({.type = parameter.type}, parameter.argument);
    return is_sound ? &parameter.argument : nullptr;
}

bool Lowering::uses_world_seed(std::uint32_t scope) const {
    const Scope& inner = scopes_[scope];
    return inner.graph->graph->uses_world_seed ||
           (inner.call != nullptr && uses_world_seed(inner.caller_scope));
}

Scalar Lowering::uniform(const Parameter& parameter) {
    const auto set = parameters_.find(parameter.name);
    const auto value = static_cast<float>(set != parameters_.end() ? set->second : parameter.value);
    Native native{.uniform = parameter.name};
    native.values = [value](const OperandArrays& /*inputs*/, std::span<float> out,
                            const RunContext& /*context*/) {
        std::fill(out.begin(), out.end(), value);
    };
    const Resource* const resource =
        *resources_.get("uniform " + parameter.name, std::move(native));
    return builder_.emit(Op::native, all(0), resource);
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
