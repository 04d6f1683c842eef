#include "graph/src/nodes/node_context.hpp"

#include <cmath>

#include "core/src/hashing.hpp"
#include "core/src/text.hpp"
#include "graph/src/compile/compiler.hpp"
#include "graph/src/compile/lowering.hpp"
#include "graph/src/compile/pin_binding.hpp"

namespace karst::graph {
namespace {

bool is_pending(const Query& query) {
    return Value(query.position).is_pending() ||
           std::any_of(query.data.begin(), query.data.end(),
                       [](const auto& datum) { return datum.second.is_pending(); });
}

}  // namespace

std::optional<Box> constant_box(const Value& box) {
    Box fixed;
    for (int axis = 0; axis < 3; ++axis) {
        if (!box[axis].is_constant() || !box[3 + axis].is_constant()) {
            return std::nullopt;
        }
        fixed.min[axis] = box[axis].double_constant();
        fixed.max[axis] = box[3 + axis].double_constant();
    }
    return fixed;
}

NodeContext::NodeContext(Lowering& lowering, const Request& request)
    : lowering_(lowering),
      request_(request),
      node_(lowering.node_of(request)),
      waiting_before_(lowering.waiting_.size()) {}

Query NodeContext::query() const {
    return lowering_.queries_[request_.query];
}

Vector NodeContext::world_position() const {
    return lowering_.queries_[0].position;
}

Scalar NodeContext::datum(std::string_view name, std::string_view provider) {
    const auto& data = lowering_.queries_[request_.query].data;
    const auto found = data.find(name);
    return found != data.end()
               ? found->second
               : fail(concat("nothing provides the ", name, " that it needs; add a ", provider,
                             " node between it and the output"));
}

Scalar NodeContext::given_distance() const {
    return collected().role == Role::shape ? tape_input(given_sdf) : Scalar(0);
}

Scalar NodeContext::tape_input(ValueId input) const {
    return {lowering_.builder_, input};
}

std::size_t NodeContext::index_of(std::string_view pin) const {
    return find_pin(node_.inputs, pin).value();
}

Value NodeContext::value_at(std::size_t pin, std::uint32_t query) {
    const PinInfo& info = node_.inputs[pin];
    if (node_.sources[pin].kind == Source::Kind::missing) {
        return fail(describe_missing(info));
    }
    return convert(info.name,
                   lowering_.value_of(request_.scope, node_.sources[pin], info.type, query),
                   info.type);
}

Value NodeContext::value(std::string_view pin) {
    return value_at(index_of(pin), request_.query);
}

Value NodeContext::value(std::string_view pin, const Query& query) {
    return is_pending(query) ? Scalar::pending() : value_at(index_of(pin), lowering_.id_of(query));
}

Value NodeContext::ask(const NodeRef& node, std::uint32_t output, const Query& query) {
    // While the node waits, its constants are not yet its own, and nor is a query made from them.
    return is_waiting_for_constants_ || is_pending(query)
               ? Scalar::pending()
               : lowering_.answer_to({node.scope, node.node, output, lowering_.id_of(query)});
}

Value NodeContext::convert(std::string_view pin, const Value& value, PinType type) {
    if (value.is_pending()) {
        return value;
    }
    const bool has_no_zero = value.type() == PinType::any && type > PinType::material;
    if (!converts(value.type(), type) || has_no_zero) {
        return fail(concat(quote(pin), ": ", describe_mismatch(value.type(), type)));
    }
    Value converted = value.as(type);
    if (type == PinType::material && converted.object<Materials>()->contains(-1)) {
        return fail(concat(
            quote(pin),
            ": a material is one whole number from 0 to 255; to vary it, use BlendMaterials"));
    }
    return converted;
}

void NodeContext::unify(std::span<const std::string_view> pins, std::span<Value> values) {
    const auto rank = [](const Value& value) {
        return value.type() == PinType::any   ? 0
               : part_count(value.type()) > 0 ? part_count(value.type())
                                              : 99;
    };
    const PinType widest =
        std::max_element(values.begin(), values.end(), [&](const Value& a, const Value& b) {
            return rank(a) < rank(b);
        })->type();
    if (widest > PinType::material) {
        fail(concat("it cannot choose among ", to_string(widest),
                    " by position; make the condition a constant"));
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = convert(pins[i], values[i], widest == PinType::any ? PinType::number : widest);
    }
    if (error_ || is_waiting()) {
        std::fill(values.begin(), values.end(), Scalar::pending());
    }
}

std::size_t NodeContext::unify_numbers(std::span<const std::string_view> pins,
                                       std::span<Value> values) {
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (part_count(values[i].type()) == 0) {
            values[i] = convert(pins[i], values[i], PinType::number);
        }
    }
    unify(pins, values);
    return part_count(values[0].type());
}

double NodeContext::exact_constant(std::string_view pin) {
    const Value given = value(pin);
    is_waiting_for_constants_ = is_waiting_for_constants_ || given.is_pending();
    if (given.number().is_constant() && std::isfinite(given.number().constant())) {
        return given.exact().value_or(given.number().double_constant());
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

float NodeContext::constant(std::string_view pin, float low, float high) {
    const float number = constant(pin);
    if (number < low || number > high) {
        fail(concat(quote(pin), " is ", number, "; use ", low, " to ", high));
    }
    return std::clamp(number, low, high);
}

std::int32_t NodeContext::integer(std::string_view pin, int low, int high) {
    const std::int32_t number = integer(pin);
    if (number < low || number > high) {
        fail(concat(quote(pin), " is ", number, "; use ", low, " to ", high));
    }
    return std::clamp(number, low, high);
}

std::string NodeContext::text(std::string_view pin) {
    const Argument* const argument = literal(pin);
    return argument != nullptr ? std::get<std::string>(argument->value) : "";
}

NodeRef NodeContext::self() const {
    return {request_.scope, request_.node};
}

std::string NodeContext::path() const {
    return lowering_.path_of(request_.scope) + node_.node->name;
}

std::size_t NodeContext::choice_index(std::string_view pin) const {
    return node_.sources[index_of(pin)].index;
}

const Argument* NodeContext::literal(std::string_view pin) {
    const std::size_t index = index_of(pin);
    const Argument* const argument = lowering_.asset_of(request_.scope, node_.sources[index]);
    if (argument == nullptr) {
        fail(describe_missing(node_.inputs[index]));
    }
    return argument;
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
        return fail(resource.error());
    }
    // An inspection bounds all that is on the tape, and a node that has failed may lack its
    // resource.
    if (error_) {
        return 0;
    }
    const Scalar first = lowering_.builder_.emit(op, operands, *resource);
    const auto part = static_cast<ValueId>(op == Op::warp2 || op == Op::warp3 ? output() : 0);
    return {lowering_.builder_, first.id() + part};
}

std::vector<Scalar> NodeContext::emit_routine(std::shared_ptr<const Routine> routine,
                                              std::span<const Scalar> operands) {
    std::vector<Scalar> results(routine->result_count());
    const Scalar first = emit(Op::routine, operands, resources().get(std::move(routine)));
    for (ValueId part = 0; part < results.size(); ++part) {
        results[part] =
            first.builder() != nullptr ? Scalar(*first.builder(), first.id() + part) : first;
    }
    return results;
}

Program NodeContext::program_for(Outputs outputs) const {
    return finish_program(lowering_.builder_.tape(), std::move(outputs), lowering_.options_);
}

Precision NodeContext::precision() const {
    return lowering_.precision();
}

SimdLevel NodeContext::simd_level() const {
    return lowering_.options_.simd;
}

std::uint32_t NodeContext::seed_shift() const {
    const std::int32_t seed = collected().environment.seed;
    const bool applies = seed != 0 && lowering_.uses_world_seed(request_.scope);
    return applies ? static_cast<std::uint32_t>(hash_of(seed)) : 0;
}

std::int32_t NodeContext::seed() {
    return static_cast<std::int32_t>(static_cast<std::uint32_t>(integer("seed")) + seed_shift());
}

Scalar NodeContext::varying_seed() {
    const Scalar own = (*this)("seed");
    return seed_shift() == 0 ? own : hash(own, static_cast<float>(seed_shift() >> 8U));
}

Scalar NodeContext::emit_native(const std::string& identity, const Vector& operands,
                                Native native) {
    return emit(Op::native, operands, resources().get(identity, std::move(native)));
}

Scalar NodeContext::is_inside(const Vector& point, const Value& box) {
    if (const std::optional<Box> fixed = constant_box(box)) {
        return fixed == constant_box(infinite_box())
                   ? Scalar(1)
                   : emit(Op::inside, point, resources().get(*fixed));
    }
    Scalar inside = 1;
    for (const std::size_t axis : {0, 2, 1}) {
        inside =
            inside * (1 - less(point[axis], box[axis])) * (1 - less(box[3 + axis], point[axis]));
    }
    return inside;
}

ResourcePool& NodeContext::resources() const {
    return lowering_.resources_;
}

ValueId NodeContext::id_of(Scalar scalar) const {
    return scalar.is_pending() ? no_value : lowering_.builder_.id_of(scalar);
}

Collected& NodeContext::collected() const {
    return lowering_.collected_;
}

Scalar NodeContext::lower_expression() {
    std::vector<Scalar> variables;
    for (std::size_t pin = node_.definition->inputs.size(); pin < node_.inputs.size(); ++pin) {
        variables.push_back(value_at(pin, request_.query).number());
    }
    return is_waiting() ? Scalar::pending() : node_.expression->lower(variables, precision());
}

Value NodeContext::lower_call() {
    Query entry = query();
    for (std::size_t axis = 0; axis < entry.position.size(); ++axis) {
        entry.position[axis] = value_at(1 + axis, request_.query).number();
    }
    if (is_waiting()) {
        return Scalar::pending();
    }
    const std::uint32_t inside = lowering_.id_of(entry);
    const ResolvedNode& result = node_.function->nodes[node_.function->output_nodes[output()]];
    if (lowering_.faults_ != nullptr &&
        lowering_.faults_->has(*node_.function->graph, result.node->name)) {
        lowering_.has_read_spoilt_ = true;
    }
    return lowering_.value_of(lowering_.scope_of(request_, inside), result.sources.front(),
                              PinType::any, inside);
}

std::optional<Value> NodeContext::caller_argument() {
    return lowering_.argument_of(request_.scope, node_.caller_pin, request_.query);
}

Value NodeContext::lower_bypass() {
    if (node_.definition->form == NodeForm::execution) {
        return Value::holding(PinType::execution, Executions{});
    }
    if (const std::optional<std::size_t> pin = passed_input(node_, output())) {
        return value_at(*pin, request_.query);
    }
    const PinType type =
        output() < node_.outputs.size() ? node_.outputs[output()].type : PinType::any;
    if (type > PinType::material) {
        return fail(concat("it is bypassed, but has no ", to_string(type),
                           " to pass on; bypass the nodes that it feeds instead"));
    }
    return Value::nothing().as(type == PinType::any ? PinType::number : type);
}

Scalar NodeContext::fail(std::string message) {
    return fail(Error{std::move(message), ErrorCode::bad_input});
}

Scalar NodeContext::fail(Error error) {
    if (!error_) {
        error_ = std::move(error);
    }
    return 0;
}

bool NodeContext::is_waiting() const {
    return lowering_.waiting_.size() > waiting_before_;
}

}  // namespace karst::graph
