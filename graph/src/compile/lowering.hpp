// From a resolved graph to a tape, right to left.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include <set>
#include "graph/src/compile/resolved_graph.hpp"
#include "graph/src/compile/resource_pool.hpp"
#include "graph/src/nodes/collected.hpp"

namespace karst::graph {

/// Values for parameters, by name. "call/name" reaches one inside the function of node "call".
using ParameterValues = std::map<std::string, double>;

struct CompileSettings {
    ParameterValues parameters;
    EvaluationOptions evaluation;
    GraphEnvironment environment;
    Role role = Role::generator;
    /// Numeric parameters of the top graph that stay on the tape, each as a Native, instead of
    /// being folded into it. Compiling fails if one of them feeds a pin that takes a constant.
    std::set<std::string> uniforms{};
};

/// One use of a graph: the top one, or a function under one call and one query.
struct Scope {
    const ResolvedGraph* graph = nullptr;
    std::uint32_t caller_scope = 0;
    const ResolvedNode* call = nullptr;  ///< Null for the top graph.
    std::uint32_t caller_query = 0;
    std::uint32_t entry_query = 0;  ///< The caller's, moved by the call's x, y and z.
};

/// Asks one output pin for its value under a query.
struct Request {
    std::uint32_t scope = 0;
    NodeIndex node = 0;
    std::uint32_t pin = 0;
    std::uint32_t query = 0;

    friend bool operator==(const Request&, const Request&) = default;
};

/// Answers requests without recursion. A node that asks for an input which is not lowered yet
/// gets a pending value and carries on; its missing inputs are then lowered, and it runs again.
/// So a node is written as if inputs were always there, and a chain may be any length.
class Lowering {
public:
    struct Answer {
        Request request;
        Value value;
        bool is_spoilt = false;  ///< By a fault of the node, or of one that feeds it.
    };

    /// The parameters' names must be exactly as the graph has them.
    Lowering(const ResolvedGraph& graph, CompileSettings settings, Faults* faults = nullptr);

    /// Lowers an output at the voxel's own position.
    [[nodiscard]] Result<Value> lower(const NodeRef& node, std::uint32_t pin) {
        return lower(Request{node.scope, node.node, pin});
    }
    [[nodiscard]] Result<Value> lower(const Request& wanted);

    /// The first is the top graph's.
    [[nodiscard]] std::span<const Scope> scopes() const { return scopes_; }

    /// Everything lowered so far. An instruction's origin is a place in this list.
    [[nodiscard]] std::span<const Answer> answers() const { return answers_; }

    [[nodiscard]] const ResolvedNode& node_of(const Request& request) const {
        return scopes_[request.scope].graph->nodes[request.node];
    }

    /// The calls that lead to a scope, each followed by "/".
    [[nodiscard]] std::string path_of(std::uint32_t scope) const;

    [[nodiscard]] Precision precision() const { return builder_.tape().precision; }
    [[nodiscard]] TapeBuilder& builder() { return builder_; }
    [[nodiscard]] Collected& collected() { return collected_; }

private:
    friend class NodeContext;

    struct RequestHash {
        std::size_t operator()(const Request& request) const noexcept;
    };

    /// Runs a request's node once. It has no value yet if that leaves it waiting for inputs.
    Result<std::optional<Value>> try_to_answer(const Request& request);

    /// Notes an error of a request's node, unless it only follows from another fault.
    void note_fault(const Request& request, const Error& error);

    /// A source's value, or a pending one after noting what it waits for.
    Value value_of(std::uint32_t scope, const Source& source, PinType type, std::uint32_t query);

    /// What the call of a function gives one of its pins, if it gives any.
    std::optional<Value> argument_of(std::uint32_t scope, std::size_t pin, std::uint32_t query);

    Value parameter_of(std::uint32_t scope, std::size_t parameter, std::uint32_t query);
    /// The document's own data for a pin, or that of the parameter which it names. May be null.
    [[nodiscard]] const Argument* asset_of(std::uint32_t scope, const Source& source) const;
    [[nodiscard]] bool uses_world_seed(std::uint32_t scope) const;
    Scalar uniform(const Parameter& parameter);
    std::uint32_t id_of(const Query& query);
    Value answer_to(const Request& request);
    std::uint32_t scope_of(const Request& call, std::uint32_t entry_query);
    [[nodiscard]] std::string place_of(const Request& request) const;

    Faults* faults_;
    EvaluationOptions options_;
    TapeBuilder builder_;
    ResourcePool resources_;
    Collected collected_;
    std::map<std::string, double> parameters_;
    std::set<std::string> uniforms_;

    std::vector<Scope> scopes_;
    std::unordered_map<Request, std::uint32_t, RequestHash> scope_ids_;
    std::vector<Query> queries_;
    std::map<std::pair<std::vector<ValueId>, std::string>, std::uint32_t> query_ids_;

    /// A request gets its place when it is first tried, and is pending until it is answered.
    std::vector<Answer> answers_;
    std::unordered_map<Request, std::uint32_t, RequestHash> answer_ids_;
    std::vector<Request> waiting_;
    bool found_loop_ = false;       ///< A request has come back to itself, through a channel.
    bool has_read_spoilt_ = false;  ///< The node that is being run has been given such a value.
};

}  // namespace karst::graph
