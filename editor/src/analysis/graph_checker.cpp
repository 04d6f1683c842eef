#include "editor/src/analysis/graph_checker.hpp"

#include <algorithm>

#include "core/src/fail.hpp"
#include "editor/src/analysis/links.hpp"
#include "editor/src/analysis/outlining.hpp"

namespace karst::editor {
namespace {

class GraphChecker {
public:
    GraphChecker(Analysis& analysis, graph::CompileSettings settings, const Folder& folder)
        : analysis_(analysis),
          read_(analysis.read),
          settings_(std::move(settings)),
          folder_(folder) {}

    void check() {
        for (const ReadGraph& read : read_.graphs) {
            const auto resolved = graph::resolve(*read.graph, &read_.faults);
            if (!resolved) {
                read_.faults.add_to_graph(*read.graph, resolved.error());
            }
            resolved_.push_back(resolved.value_or(nullptr));
            count_cycles(resolved_.back().get());
        }
        is_error_.assign(read_.faults.list().size(), true);
        // A graph comes before its functions, so those that have no root yet are not called.
        for (std::size_t i = 0; i < read_.graphs.size(); ++i) {
            const ReadGraph& read = read_.graphs[i];
            if (read.role != GraphRole::function || !roots_.contains(&read)) {
                assign_root(read, {read.id, ""});
                inspect(read, resolved_[i].get());
            }
        }
        for (std::size_t i = 0; i < read_.graphs.size(); ++i) {
            const ReadGraph& read = read_.graphs[i];
            DraftGraph outline = outline_graph(read, resolved_[i].get(), values_);
            outline.file = folder_.name_of(read.place.file);
            outline.root = roots_.at(&read).id;
            outline.path = roots_.at(&read).path;
            add_problems(read, outline);
            analysis_.outline.graphs.push_back(std::move(outline));
        }
    }

private:
    struct Root {
        std::string id;
        std::string path;
    };

    void count_cycles(const graph::ResolvedGraph* resolved) {
        for (std::size_t i = 0; resolved != nullptr && i < resolved->nodes.size(); ++i) {
            for (const graph::Source& source : resolved->nodes[i].sources) {
                analysis_.cycle_count += source.kind == graph::Source::Kind::cut ? 1 : 0;
            }
        }
    }

    void assign_root(const ReadGraph& read, const Root& root) {
        if (roots_.try_emplace(&read, root).second) {
            for (const auto& [call, function] : read.calls) {
                assign_root(*function, {root.id, concat(root.path, call, '/')});
            }
        }
    }

    void inspect(const ReadGraph& read, const graph::ResolvedGraph* resolved) {
        if (resolved == nullptr) {
            return;
        }
        graph::CompileSettings settings = settings_;
        settings.role = read.role == GraphRole::condition ? graph::Role::generator : settings.role;
        Result<graph::Inspection> inspection =
            graph::Inspection::create(*resolved, settings, &read_.faults);
        if (!inspection) {
            read_.faults.add_to_graph(*read.graph, inspection.error());
            is_error_.resize(read_.faults.list().size(), true);
            return;
        }
        is_error_.resize(inspection->faults_of_outputs(), read.role != GraphRole::function);
        is_error_.resize(read_.faults.list().size(), false);
        const auto kept = analysis_.inspections.emplace(read.id, std::move(*inspection)).first;
        for (const graph::PinValue& value : kept->second.values()) {
            values_.try_emplace({value.source, value.output}, &value);
        }
    }

    void add_problems(const ReadGraph& read, const DraftGraph& outline) {
        std::map<std::string_view, const DraftNode*> nodes;
        for (const DraftNode& node : outline.nodes) {
            nodes[node.name] = &node;
        }
        const bool has_errors =
            std::find(is_error_.begin(), is_error_.end(), true) != is_error_.end();
        std::vector<Problem>& problems = analysis_.outline.problems;
        for (std::size_t i = 0; i < is_error_.size(); ++i) {
            const graph::Fault& fault = read_.faults.list()[i];
            // Alone, a node may well lack a point or a round of a Repeat, and say so.
            if (fault.graph != read.graph.get() || (!is_error_[i] && fault.pin.empty())) {
                continue;
            }
            Problem problem{is_error_[i] ? Problem::Severity::error : Problem::Severity::warning,
                            read.id, fault.node, fault.pin, fault.error.message};
            if (const auto node = nodes.find(fault.node); node != nodes.end()) {
                problem.pin = spelled_as_in(*node->second, fault.pin);
                if (names_a_faulty_parameter(read, *node->second, problem.pin)) {
                    continue;
                }
                // Another error may have kept the outputs from getting as far as this node.
                if (has_errors && node->second->is_used) {
                    problem.severity = Problem::Severity::error;
                }
            }
            problems.push_back(std::move(problem));
        }
        if (read.json != nullptr) {
            if (const auto frames = within("\"layout\"", read_frames(*read.json)); !frames) {
                problems.push_back(
                    {Problem::Severity::warning, read.id, "", "", frames.error().message});
            }
        }
    }

    /// Such a pin is without its image or the like, but the fault to mend is the parameter's.
    [[nodiscard]] bool names_a_faulty_parameter(const ReadGraph& read, const DraftNode& node,
                                                const std::string& pin) const {
        return std::any_of(node.inputs.begin(), node.inputs.end(), [&](const DraftInput& input) {
            std::string name;
            if (input.pin.name != pin || input.link ||
                !graph::parse_json(input.value).value_or(Json()).require("parameter", name)) {
                return false;
            }
            const std::optional<std::string> parameter = read.target_of(name);
            return parameter && read_.faults.has(*read.graph, *parameter);
        });
    }

    static std::string spelled_as_in(const DraftNode& node, const std::string& key) {
        std::vector<std::string> names;
        for (const DraftInput& input : node.inputs) {
            names.push_back(input.pin.name);
        }
        const std::optional<std::size_t> found = find_key(names, key);
        return found ? names[*found] : key;
    }

    Analysis& analysis_;
    ReadGraphs& read_;
    graph::CompileSettings settings_;
    const Folder& folder_;
    std::vector<std::shared_ptr<const graph::ResolvedGraph>> resolved_;  ///< For each graph.
    std::vector<bool> is_error_;                                         ///< For each fault.
    std::map<const ReadGraph*, Root> roots_;
    KnownValues values_;
};

}  // namespace

void check_graphs(Analysis& analysis, const graph::CompileSettings& settings,
                  const Folder& folder) {
    GraphChecker(analysis, settings, folder).check();
}

}  // namespace karst::editor
