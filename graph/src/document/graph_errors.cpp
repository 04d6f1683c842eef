#include "graph/src/document/graph_errors.hpp"

#include <algorithm>

#include "core/src/fail.hpp"

namespace karst::graph {

std::string place_of(const Node& node) {
    return concat("node ", quote(node.name),
                  node.type.empty() ? "" : " (" + printable(node.type) + ')');
}

Result<> check_node_count(std::size_t count) {
    if (count > max_graph_nodes) {
        return fail("it has ", count, " nodes, and the limit is ", max_graph_nodes,
                    "; move repeated parts into functions");
    }
    return {};
}

Result<> check_nesting(std::size_t depth) {
    if (depth > max_graph_nesting) {
        return fail("functions nest more than ", max_graph_nesting,
                    " deep; merge some of them into their callers");
    }
    return {};
}

std::string describe_recursion(std::span<const std::string> calls, const std::string& name) {
    std::vector<std::string> chain(std::find(calls.begin(), calls.end(), name), calls.end());
    chain.push_back(name);
    return concat("a function contains itself: ", describe_chain(chain),
                  "; remove one of these calls");
}

std::string describe_chain(std::span<const std::string> names) {
    constexpr std::size_t shown_at_each_end = 6;
    std::string text;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (i < shown_at_each_end || i + shown_at_each_end >= names.size()) {
            text += concat(i > 0 ? " -> " : "", quote(names[i]));
        } else if (i == shown_at_each_end) {
            text += " -> ...";
        }
    }
    return text;
}

}  // namespace karst::graph
