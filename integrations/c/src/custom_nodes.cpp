#include "integrations/c/src/custom_nodes.hpp"

#include "integrations/c/src/calls.hpp"

namespace karst::capi {
namespace {

static_assert(sizeof(Interval) == 2 * sizeof(float) && offsetof(Interval, min) == 0);

Result<PinInfo> to_pin(const karst_node_input& given) {
    if (given.name == nullptr) {
        return fail("an input has no name; give it one");
    }
    switch (given.kind) {
        case KARST_INPUT_NUMBER:
            return PinInfo{given.name, PinType::number, given.fallback[0]};
        case KARST_INPUT_VECTOR:
            return PinInfo{given.name, PinType::vector, to_vector(given.fallback)};
        case KARST_INPUT_POSITION:
            return PinInfo{given.name, PinType::vector, std::string("position")};
        default:
            return fail("the kind of the input ", quote(given.name), " is ", given.kind,
                        "; use a karst_input_kind");
    }
}

Result<CustomNode> to_custom_node(const karst_custom_node& given, HostContexts& contexts) {
    if (given.name == nullptr || given.evaluate == nullptr) {
        return fail("it has no name or no function `evaluate`; give it both");
    }
    if ((given.inputs == nullptr && given.input_count > 0) ||
        (given.outputs == nullptr && given.output_count > 0)) {
        return fail("its `inputs` or `outputs` are null; give as many as its counts say");
    }
    CustomNode node{.name = given.name};
    for (const karst_node_input& input : std::span(given.inputs, given.input_count)) {
        KARST_ASSIGN(PinInfo pin, to_pin(input));
        node.inputs.push_back(std::move(pin));
    }
    for (const char* const output : std::span(given.outputs, given.output_count)) {
        if (output == nullptr) {
            return fail("an output has no name; give it one");
        }
        node.outputs.emplace_back(output);
    }
    const std::shared_ptr<const HostContext> context = contexts.add(given);
    node.evaluate_all = [evaluate = given.evaluate, context](std::span<const float* const> inputs,
                                                             std::span<float* const> outputs,
                                                             std::size_t count) {
        throw_on_error(ask([&](karst_reply* reply) {
            evaluate(context->pointer, inputs.data(), outputs.data(), count, reply);
        }));
    };
    if (given.bounds != nullptr) {
        node.bounds_all = [bounds = given.bounds, context](std::span<const Interval> inputs,
                                                           std::span<Interval> outputs) {
            std::fill(outputs.begin(), outputs.end(), Interval{});
            const HostCallback callback;
            bounds(context->pointer, reinterpret_cast<const float*>(inputs.data()),
                   reinterpret_cast<float*>(outputs.data()));
        };
    }
    return node;
}

}  // namespace

Result<std::shared_ptr<const CustomNodes>> wrap_nodes(const karst_custom_node* nodes,
                                                      std::size_t count, HostContexts& contexts) {
    if (count == 0) {
        return nullptr;
    }
    if (nodes == nullptr) {
        return fail("the custom nodes are null; give ", count, ", or a count of 0");
    }
    std::vector<CustomNode> all;
    for (std::size_t i = 0; i < count; ++i) {
        KARST_ASSIGN(CustomNode node,
                     within(concat("custom node ", i), to_custom_node(nodes[i], contexts)));
        all.push_back(std::move(node));
    }
    return make_custom_nodes(std::move(all));
}

}  // namespace karst::capi
