#include <algorithm>

#include "core/src/fail.hpp"
#include "karst/graph/graph.hpp"

namespace karst {

Result<> Graph::connect(const std::string& link, std::string_view node, const std::string& pin) {
    return public_call([&]() -> Result<> {
        const auto target = std::find_if(nodes.begin(), nodes.end(),
                                         [&](const Node& known) { return known.name == node; });
        if (target == nodes.end()) {
            return fail(placed(name, concat("no node is called ", quote(node), "; ",
                                            suggest(node, names_of(nodes)))));
        }
        std::vector<NodeInput> inputs = target->inputs;
        std::erase_if(inputs, [&](const NodeInput& input) { return same_name(input.pin, pin); });
        inputs.push_back({pin, link});
        // Nothing from here on throws, so a failure of any kind leaves the graph as it was.
        std::swap(target->inputs, inputs);
        Result<> checked = check_graph(*this);
        if (!checked) {
            std::swap(target->inputs, inputs);
        }
        return checked;
    });
}

}  // namespace karst
