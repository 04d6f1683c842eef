// A host's nodes, as definitions like any other.
#include "core/src/fail.hpp"
#include "core/src/hashing.hpp"
#include "graph/src/nodes/node_context.hpp"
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

Value lower_custom(NodeContext& node, const std::shared_ptr<const CustomNode>& custom) {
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

Result<> check(const CustomNode& node, const CustomNodes& others) {
    if (node.name.empty() || find_node_definition(node.name, &others)) {
        return fail("its name is empty or taken; choose another");
    }
    if (!node.lower == !node.evaluate) {
        return fail("it needs one of \"lower\" and \"evaluate\"; give it just one");
    }
    for (const PinInfo& pin : node.inputs) {
        const bool fits =
            pin.type == PinType::number || (pin.type == PinType::vector && node.lower);
        if (!fits || (node.evaluate && node.inputs.size() > max_operands)) {
            return fail(
                "its inputs must be numbers or vectors, and with \"evaluate\" at most three "
                "numbers; change ",
                quote(pin.name));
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
            all->registry.add(custom->name, custom->description, custom->inputs,
                              [custom](NodeContext& n) { return lower_custom(n, custom); });
        }
        return all;
    });
}

}  // namespace karst
