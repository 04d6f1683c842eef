// A host's nodes, as definitions like any other.
#include <set>
#include "core/src/fail.hpp"
#include "core/src/hashing.hpp"
#include "graph/src/nodes/node_context.hpp"
#include "graph/src/tape/routine.hpp"
#include "karst/graph/custom_node.hpp"

namespace karst {
namespace {

using namespace graph;

class Inputs final : public NodeInputs {
public:
    Inputs(NodeContext& node, const CustomNode& custom) : node_(node), custom_(custom) {}

    Vector position() override { return node_.query().position; }
    Scalar number(std::string_view pin) override {
        return input(pin, node_.query(), PinType::number).number();
    }
    Vector vector(std::string_view pin) override {
        return input(pin, node_.query(), PinType::vector).vector();
    }

    Scalar number_at(std::string_view pin, const Vector& position) override {
        return input(pin, node_.query().at(position), PinType::number).number();
    }

    // The prefix keeps a host's data apart from Karst's own.
    Scalar number_with(std::string_view pin, std::string_view datum, Scalar value) override {
        return input(pin, node_.query().with(concat("custom ", datum), value), PinType::number)
            .number();
    }
    Scalar datum(std::string_view name, std::string_view provider) override {
        return node_.datum(concat("custom ", name), provider);
    }

private:
    Value input(std::string_view pin, const Query& query, PinType type) {
        const Result<std::uint32_t> found = find_pin(custom_.inputs, pin);
        return found ? node_.convert(pin, node_.value(pin, query), type)
                     : node_.fail("its code asks for an " + found.error().message);
    }

    NodeContext& node_;
    const CustomNode& custom_;
};

/// For CustomNode::evaluate_all.
class HostRoutine final : public Routine {
public:
    explicit HostRoutine(std::shared_ptr<const CustomNode> custom) : custom_(std::move(custom)) {}

    [[nodiscard]] bool has_position() const override { return false; }
    [[nodiscard]] std::size_t result_count() const override {
        return std::max<std::size_t>(custom_->outputs.size(), 1);
    }

    void compute(const RoutineBatch& batch) const override {
        custom_->evaluate_all(batch.in, batch.out, batch.count);
    }

    void bound(const RoutineBoxes& boxes) const override {
        std::vector<Interval> inputs(boxes.in.size());
        std::vector<Interval> outputs;
        for (std::size_t box = 0; custom_->bounds_all && box < boxes.count; ++box) {
            bool are_known = true;
            for (std::size_t i = 0; i < inputs.size(); ++i) {
                inputs[i] = boxes.in[i][box];
                are_known = are_known && std::isfinite(inputs[i].max);
            }
            outputs.assign(boxes.out.size(), Interval{});
            if (are_known) {
                custom_->bounds_all(inputs, outputs);
            }
            for (std::size_t i = 0; i < outputs.size(); ++i) {
                boxes.out[i][box] = outputs[i];
            }
        }
    }

    [[nodiscard]] std::uint64_t hash(const ResourceHash& /*hash_resource*/) const override {
        return hash_of_text(custom_->name);
    }
    [[nodiscard]] std::uintptr_t address() const override {
        return reinterpret_cast<std::uintptr_t>(custom_.get());
    }

private:
    std::shared_ptr<const CustomNode> custom_;
};

Value lower_host_routine(NodeContext& node, const std::shared_ptr<const CustomNode>& custom) {
    std::vector<Scalar> operands;
    for (const PinInfo& pin : custom->inputs) {
        const Value value = node.value(pin.name);
        for (std::size_t part = 0; part < part_count(pin.type); ++part) {
            operands.push_back(value[part]);
        }
    }
    return node.emit_routine(std::make_shared<const HostRoutine>(custom), operands)[node.output()];
}

Value lower_all_outputs(NodeContext& node, const CustomNode& custom) {
    Inputs inputs(node, custom);
    const auto results = without_exceptions(
        [&]() -> Result<std::vector<Scalar>> { return custom.lower_all(inputs); });
    if (!results) {
        return node.fail(results.error());
    }
    const std::size_t count = std::max<std::size_t>(custom.outputs.size(), 1);
    if (results->size() != count) {
        return node.fail(concat("its code gives ", results->size(), " values; make it give ", count,
                                ", one for each output"));
    }
    return (*results)[node.output()];
}

Value lower_custom(NodeContext& node, const std::shared_ptr<const CustomNode>& custom) {
    if (custom->evaluate_all) {
        return lower_host_routine(node, custom);
    }
    if (custom->lower_all) {
        return lower_all_outputs(node, *custom);
    }
    if (custom->lower) {
        Inputs inputs(node, *custom);
        const Result<Scalar> result =
            without_exceptions([&]() -> Result<Scalar> { return custom->lower(inputs); });
        return result ? *result : node.fail(result.error());
    }
    Vector operands;
    for (std::size_t i = 0; i < custom->inputs.size(); ++i) {
        operands[i] = node(custom->inputs[i].name);
    }
    Native native{[custom](const OperandArrays& inputs, std::span<float> out,
                           const RunContext& /*context*/) { custom->evaluate(inputs, out); }};
    if (custom->bounds) {
        native.range = [custom](const OperandRanges& inputs, const RunContext& /*context*/) {
            return custom->bounds(inputs);
        };
    }
    native.content_hash = [custom] { return hash_of_text(custom->name); };
    return node.emit_native(concat("custom ", reinterpret_cast<std::uintptr_t>(custom.get())),
                            operands, std::move(native));
}

Result<> check_outputs(const CustomNode& node) {
    if (node.outputs.size() > 1 && (node.lower || node.evaluate)) {
        return fail("it has several outputs; give it \"lower_all\" or \"evaluate_all\"");
    }
    std::set<std::string> names;
    for (const std::string& name : node.outputs) {
        if (name.empty() || !names.insert(lower_case(name)).second) {
            return fail("the output ", quote(name), " has no name of its own; give it one");
        }
    }
    return {};
}

Result<> check(const CustomNode& node, const CustomNodes& others) {
    if (node.name.empty() || find_node_definition(node.name, &others)) {
        return fail("its name is empty or taken; choose another");
    }
    const std::array<bool, 4> has_code{node.lower != nullptr, node.evaluate != nullptr,
                                       node.lower_all != nullptr, node.evaluate_all != nullptr};
    if (std::count(has_code.begin(), has_code.end(), true) != 1) {
        return fail(
            "it needs one of \"lower\", \"evaluate\", \"lower_all\" and \"evaluate_all\"; "
            "give it just one");
    }
    KARST_TRY(check_outputs(node));
    for (const PinInfo& pin : node.inputs) {
        const bool fits =
            pin.type == PinType::number || (pin.type == PinType::vector && !node.evaluate);
        if (!fits || (node.evaluate && node.inputs.size() > max_operands)) {
            return fail(
                "its inputs must be numbers or vectors, and with \"evaluate\" at most three "
                "numbers; change ",
                quote(pin.name), ", or use \"evaluate_all\"");
        }
        KARST_TRY(within(quote(pin.name), check_fallback(pin)));
    }
    return {};
}

}  // namespace

Result<std::shared_ptr<const CustomNodes>> make_custom_nodes(std::vector<CustomNode> nodes) {
    return public_call([&]() -> Result<std::shared_ptr<const CustomNodes>> {
        const auto all = std::make_shared<CustomNodes>();
        all->registry.start_group("Custom");
        for (CustomNode& node : nodes) {
            KARST_TRY(within("custom node " + quote(node.name), check(node, *all)));
            const auto custom = std::make_shared<const CustomNode>(std::move(node));
            NodeDefinition& definition =
                all->registry.add(custom->name, custom->description, custom->inputs,
                                  [custom](NodeContext& n) { return lower_custom(n, custom); });
            definition.outputs.resize(std::max<std::size_t>(custom->outputs.size(), 1));
            for (std::size_t i = 0; i < custom->outputs.size(); ++i) {
                definition.outputs[i].name = custom->outputs[i];
            }
        }
        return all;
    });
}

}  // namespace karst
