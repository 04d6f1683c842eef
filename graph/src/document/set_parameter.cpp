#include <algorithm>

#include "core/src/fail.hpp"
#include "karst/graph/graph.hpp"

namespace karst {
namespace {

/// The item with this name, or else the first that has it in another letter case.
template <class Item>
Item* item_named(std::vector<Item>& items, std::string Item::*key, std::string_view name) {
    auto found = std::find_if(items.begin(), items.end(),
                              [&](const Item& item) { return item.*key == name; });
    if (found == items.end()) {
        found = std::find_if(items.begin(), items.end(),
                             [&](const Item& item) { return same_name(item.*key, name); });
    }
    return found != items.end() ? &*found : nullptr;
}

Result<> assign(Parameter& parameter, Argument value) {
    if (parameter.type != PinType::number) {
        parameter.argument = std::move(value);
        return {};
    }
    const double* const number = std::get_if<double>(&value.value);
    if (number == nullptr) {
        return fail("type mismatch: it is a number; give it one");
    }
    parameter.value = *number;
    return {};
}

/// A function may have other callers, so the call gets a changed copy of it.
Result<> assign_at(Graph& graph, std::string_view path, Argument value) {
    const std::size_t slash = path.find('/');
    const std::string_view name = path.substr(0, slash);
    if (slash == std::string_view::npos) {
        Parameter* const parameter = item_named(graph.parameters, &Parameter::name, name);
        if (parameter == nullptr) {
            return fail("no parameter has this name; ", suggest(name, names_of(graph.parameters)));
        }
        return assign(*parameter, std::move(value));
    }
    Node* const call = item_named(graph.nodes, &Node::name, name);
    if (call == nullptr) {
        return fail("no node is called ", quote(name), "; ", suggest(name, names_of(graph.nodes)));
    }
    NodeInput* const pin = item_named(call->inputs, &NodeInput::pin, "function");
    auto* const function =
        pin != nullptr ? std::get_if<std::shared_ptr<const Graph>>(&pin->argument.value) : nullptr;
    if (function == nullptr || *function == nullptr) {
        return fail("node ", quote(name), " is not a Function; name one that is");
    }
    const std::string_view rest = path.substr(slash + 1);
    Graph changed = **function;
    KARST_TRY(assign_at(changed, rest, std::move(value)));
    *function = std::make_shared<const Graph>(std::move(changed));
    // What the call itself gives the parameter would hide the new value.
    if (const NodeInput* const given = item_named(call->inputs, &NodeInput::pin, rest)) {
        call->inputs.erase(call->inputs.begin() + (given - call->inputs.data()));
    }
    return {};
}

}  // namespace

Result<> Graph::set_parameter(std::string_view path, Argument value) {
    return public_call([&]() -> Result<> {
        Graph changed = *this;
        KARST_TRY(within(
            name, within("parameter " + quote(path), assign_at(changed, path, std::move(value)))));
        KARST_TRY(check_graph(changed));
        *this = std::move(changed);
        return {};
    });
}

}  // namespace karst
