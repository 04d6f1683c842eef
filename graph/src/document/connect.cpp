#include <algorithm>

#include "core/src/fail.hpp"
#include "karst/graph/graph.hpp"

namespace karst {

Result<> Graph::connect(const std::string& link, std::string_view node, const std::string& pin) {
    const auto target = std::find_if(nodes.begin(), nodes.end(),
                                     [&](const Node& known) { return known.name == node; });
    if (target == nodes.end()) {
        return fail(placed(
            name, concat("no node is called ", quote(node), "; ", suggest(node, names_of(nodes)))));
    }
    std::vector<NodeInput> before = target->inputs;
    std::erase_if(target->inputs,
                  [&](const NodeInput& input) { return same_name(input.pin, pin); });
    target->inputs.push_back({pin, link});
    Result<> checked = check_graph(*this);
    if (!checked) {
        target->inputs = std::move(before);
    }
    return checked;
}

}  // namespace karst
