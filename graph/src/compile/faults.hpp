// The faults of an unfinished graph, for an editor to show all at once.
#pragma once

#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "karst/graph/graph.hpp"

namespace karst::graph {

struct Fault {
    const Graph* graph = nullptr;
    std::string node;  ///< Or a parameter. Empty for the graph as a whole.
    std::string pin;   ///< Empty for the node as a whole.
    Error error;       ///< Without the graph and the node.
};

/// The compiler stops at the first fault, unless it is given one of these to collect them in.
///
/// It then carries on as if a faulty pin were not given, and gives a faulty node a value of zero.
/// What goes wrong only because of that is not reported, so each fault appears once, at its cause.
class Faults {
public:
    /// Keeps only the first of each pin.
    void add(Fault fault);

    /// For a graph as a whole, which may have any number.
    void add_to_graph(const Graph& graph, Error error) {
        list_.push_back({&graph, "", "", std::move(error)});
    }

    [[nodiscard]] bool has(const Graph& graph, const std::string& node) const {
        return pins_.contains({&graph, node});
    }

    [[nodiscard]] std::span<const Fault> list() const { return list_; }

private:
    std::vector<Fault> list_;
    std::map<std::pair<const Graph*, std::string>, std::set<std::string>> pins_;
};

/// Passes the outcome of one step on a node to where faults go: into `faults`, or without those
/// back to the caller, with the node's place.
[[nodiscard]] Result<> report(Faults* faults, const Graph& graph, const Node& node,
                              const std::string& pin, Result<> outcome);

[[nodiscard]] Result<> report(Faults* faults, const Graph& graph, const Parameter& parameter,
                              Result<> outcome);

}  // namespace karst::graph
