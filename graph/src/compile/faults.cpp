#include "graph/src/compile/faults.hpp"

#include "core/src/fail.hpp"
#include "graph/src/document/graph_errors.hpp"

namespace karst::graph {

void Faults::add(Fault fault) {
    const bool is_new = pins_[{fault.graph, fault.node}].insert(lower_case(fault.pin)).second;
    if (is_new) {
        list_.push_back(std::move(fault));
    }
}

Result<> report(Faults* faults, const Graph& graph, const Node& node, const std::string& pin,
                Result<> outcome) {
    if (outcome) {
        return {};
    }
    if (faults == nullptr) {
        return within(place_of(node), std::move(outcome));
    }
    faults->add({&graph, node.name, pin, std::move(outcome.error())});
    return {};
}

Result<> report(Faults* faults, const Graph& graph, const Parameter& parameter, Result<> outcome) {
    if (outcome) {
        return {};
    }
    if (faults == nullptr) {
        return within("parameter " + quote(parameter.name), std::move(outcome));
    }
    faults->add({&graph, parameter.name, "", std::move(outcome.error())});
    return {};
}

}  // namespace karst::graph
