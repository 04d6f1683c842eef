#include "graph/src/compile/cycles.hpp"

#include <algorithm>

#include "core/src/fail.hpp"
#include "graph/src/document/graph_errors.hpp"

namespace karst::graph {
namespace {

enum class Visit : std::uint8_t { not_yet, open, done };

struct Frame {
    NodeIndex node = 0;
    std::size_t next_input = 0;
};

/// `path` runs against the flow of values; the chain is shown with it.
tl::unexpected<Error> cycle_error(std::span<const ResolvedNode> nodes, std::span<const Frame> path,
                                  NodeIndex start) {
    std::vector<std::string> chain{nodes[start].node->name};
    for (auto frame = path.rbegin(); frame->node != start; ++frame) {
        chain.push_back(nodes[frame->node].node->name);
    }
    chain.push_back(chain.front());
    return fail("it feeds itself in a cycle: ", describe_chain(chain),
                "; remove one of these links");
}

}  // namespace

Result<> check_for_cycles(ResolvedGraph& graph, Faults* faults) {
    const std::span<ResolvedNode> nodes = graph.nodes;
    std::vector<Visit> visits(nodes.size());
    std::vector<Frame> path;
    const auto enter = [&](NodeIndex node) {
        if (visits[node] == Visit::not_yet) {
            visits[node] = Visit::open;
            path.push_back({node});
        }
    };
    for (NodeIndex start = 0; start < nodes.size(); ++start) {
        enter(start);
        while (!path.empty()) {
            Frame& frame = path.back();
            std::vector<Source>& sources = nodes[frame.node].sources;
            if (frame.next_input == sources.size()) {
                visits[frame.node] = Visit::done;
                path.pop_back();
                continue;
            }
            Source& source = sources[frame.next_input++];
            if (source.kind != Source::Kind::link) {
                continue;
            }
            if (visits[source.index] != Visit::open) {
                enter(source.index);
                continue;
            }
            const auto start_frame = std::find_if(path.begin(), path.end(), [&](const Frame& open) {
                return open.node == source.index;
            });
            const ResolvedNode& first = nodes[source.index];
            KARST_TRY(report(faults, *graph.graph, *first.node,
                             first.inputs[start_frame->next_input - 1].name,
                             cycle_error(nodes, path, source.index)));
            source = {.kind = Source::Kind::cut};
        }
    }
    return {};
}

}  // namespace karst::graph
