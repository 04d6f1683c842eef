#include "editor/src/analysis/draft_reader.hpp"

#include "core/src/fail.hpp"
#include "editor/src/files/conversion.hpp"
#include "formats/src/files.hpp"
#include "graph/src/document/argument_reader.hpp"
#include "graph/src/document/graph_errors.hpp"
#include "graph/src/document/layout.hpp"
#include "graph/src/nodes/value.hpp"

namespace karst::editor {
namespace {

namespace fs = std::filesystem;

/// What the first reference to a graph makes of it.
struct Use {
    GraphRole role = GraphRole::function;
    std::string title;
    std::size_t pass = 0;
};

/// A graph that may have "functions" of its own.
struct Document {
    Place place;
    const Json* json = nullptr;
    graph::GraphFiles files;
};

/// What stands in for a parameter that cannot be read. With its type, its links are still sound.
Parameter without_value(const JsonMember& member) {
    Parameter parameter{member.key};
    std::string type;
    std::ignore = member.value.read("type", type);
    std::ignore = member.value.read("description", parameter.description);
    for (int number = 0; number <= static_cast<int>(PinType::table); ++number) {
        const auto known = static_cast<PinType>(number);
        if (graph::can_be_parameter(known) && same_name(to_string(known), type)) {
            parameter.type = known;
        }
    }
    return parameter;
}

class DraftReader {
public:
    DraftReader(FileStore& files, formats::GraphLoader& loader, ReadGraphs& result)
        : files_(files), loader_(loader), result_(result) {}

    void read_world(const Json& world, const Place& place) {
        const Use generator{GraphRole::generator, "Generator"};
        const Json* const passes = world.find("passes");
        if (world.find("nodes") != nullptr) {
            read_top(world, place, generator);
        } else if (passes != nullptr && passes->as<JsonArray>() != nullptr) {
            read_passes(*passes->as<JsonArray>(), place / "passes");
        } else if (const Json* const json = world.find("generator")) {
            read_top(*json, place / "generator", generator);
        }
    }

private:
    void read_passes(const JsonArray& passes, const Place& place) {
        for (std::size_t i = 0; i < passes.size(); ++i) {
            const std::string title = concat("Pass ", i + 1);
            if (passes[i].find("structures") == nullptr) {
                read_top(passes[i], place / concat(i), {GraphRole::pass, title, i});
            } else if (const Json* const condition = passes[i].find("condition")) {
                read_top(*condition, place / concat(i) / "condition",
                         {GraphRole::condition, title + ": condition", i});
            }
        }
    }

    void read_top(const Json& json, const Place& place, const Use& use) {
        const auto* const file = json.as<std::string>();
        const Result<ReadGraph*> read =
            within(use.title, file != nullptr ? read_file(*file, place, use)
                                              : read_document(json, place, use));
        if (!read) {
            result_.world_errors.push_back(read.error());
        }
    }

    Result<ReadGraph*> read_file(const std::string& name, const Place& reference, const Use& use) {
        const fs::path path =
            formats::resolve_path(reference.file.parent_path(), name).lexically_normal();
        if (is_foreign(files_, path)) {
            KARST_ASSIGN(ReadGraph* const foreign, read_foreign(path, use));
            foreign->references.push_back(reference);
            return foreign;
        }
        KARST_ASSIGN(const JsonPointer json, files_.document(path));
        KARST_TRY(within(formats::to_text(path), graph::check_version(*json)));
        result_.documents.push_back(json);
        // A whole world may serve as a generator.
        const Json* const generator = json->find("generator");
        if (generator != nullptr && json->find("nodes") == nullptr) {
            return read_document(*generator, Place{path} / "generator", use);
        }
        return read_document(*json, {path}, use);
    }

    Result<ReadGraph*> read_foreign(const fs::path& path, const Use& use) {
        if (const auto known = by_id_.find(id_of({path})); known != by_id_.end()) {
            return known->second;
        }
        KARST_ASSIGN(Graph graph, loader_.load(path));
        ReadGraph& read = add_graph({path}, use);
        *read.graph = std::move(graph);
        return &read;
    }

    Result<ReadGraph*> read_document(const Json& json, const Place& place, const Use& use) {
        const bool is_first_time = !by_id_.contains(id_of(place));
        const Document document{place, &json, loader_.files_of(place.file)};
        KARST_ASSIGN(ReadGraph* const read, read_body(json, place, document, use));
        if (is_first_time) {
            note(*read, graph::members_of(json, "functions").map([](auto /*members*/) {}));
            for (const JsonMember& function : members_in(json, "functions")) {
                note(*read, read_named(function, document).map([](ReadGraph* /*unused*/) {}));
            }
        }
        return read;
    }

    Result<ReadGraph*> read_named(const JsonMember& function, const Document& document) {
        const Place place = document.place / "functions" / function.key;
        const Use use{.title = function.key};
        const auto* const file = function.value.as<std::string>();
        return within(function.key, file != nullptr
                                        ? read_file(*file, place, use)
                                        : read_body(function.value, place, document, use));
    }

    Result<ReadGraph*> read_call(const Json& json, const Place& place, const Document& document) {
        const auto* const name = json.as<std::string>();
        if (name == nullptr) {
            return read_body(json, place, document, {.title = place.keys[place.keys.size() - 2]});
        }
        std::vector<std::string_view> names;
        for (const JsonMember& function : members_in(*document.json, "functions")) {
            if (same_name(function.key, *name)) {
                return read_named(function, document);
            }
            names.emplace_back(function.key);
        }
        if (name->find('.') == std::string::npos && !names.empty()) {
            return fail("no function is called ", quote(*name), "; ", suggest(*name, names));
        }
        return read_file(*name, place,
                         {.title = formats::to_text(formats::from_text(*name).stem())});
    }

    Result<ReadGraph*> read_body(const Json& json, const Place& place, const Document& document,
                                 const Use& use) {
        if (const auto known = by_id_.find(id_of(place)); known != by_id_.end()) {
            if (known->second->is_being_read) {
                return fail(graph::describe_recursion(open_titles_, known->second->title));
            }
            return known->second;
        }
        KARST_TRY(graph::check_nesting(open_titles_.size()));
        if (json.as<JsonObject>() == nullptr) {
            return fail("found ", json.describe(), "; write a graph, or the path of one");
        }
        ReadGraph& read = add_graph(place, use);
        read.json = &json;
        read.document = document.place;
        read.graph->custom_nodes = document.files.custom_nodes;
        const bool is_document = &json == document.json;
        note(read, is_document ? json.check_keys(graph::document_keys)
                               : json.check_keys(graph::function_keys));

        read.is_being_read = true;
        open_titles_.push_back(read.title);
        note(read, graph::read_options(json, *read.graph));
        note(read, read_parameters(read, document));
        note(read, read_nodes(read, document));
        open_titles_.pop_back();
        read.is_being_read = false;

        note(read, graph::read_bypassed(json, *read.graph));
        graph::read_positions(json, *read.graph);
        if (is_document) {
            graph::add_constants(*read.graph, document.files.constants);
        }
        KARST_ASSIGN(read.links, graph::LinkTable::create(*read.graph, &result_.faults));
        return &read;
    }

    Result<> read_parameters(ReadGraph& read, const Document& document) {
        KARST_ASSIGN(const auto members, graph::members_of(*read.json, "parameters"));
        for (const JsonMember& member : members) {
            const Result<Parameter> parameter = graph::read_parameter(member, document.files);
            if (!parameter) {
                result_.faults.add({read.graph.get(), member.key, "", parameter.error()});
            }
            read.graph->parameters.push_back(parameter.value_or(without_value(member)));
        }
        read.declared_parameters = members.size();
        return {};
    }

    Result<> read_nodes(ReadGraph& read, const Document& document) {
        KARST_ASSIGN(const auto members, graph::members_of(*read.json, "nodes"));
        KARST_TRY(graph::check_node_count(members.size()));
        for (const JsonMember& member : members) {
            Node node{.name = member.key};
            if (const Result<> done = read_node(member.value, node, read, document); !done) {
                result_.faults.add({read.graph.get(), node.name, "", done.error()});
            }
            read.graph->nodes.push_back(std::move(node));
            read.node_json.push_back(&member.value);
        }
        return {};
    }

    Result<> read_node(const Json& json, Node& node, ReadGraph& read, const Document& document) {
        KARST_TRY(json.require("type", node.type));
        KARST_ASSIGN(const graph::NodeDefinition* const definition,
                     graph::find_node_definition(node.type, document.files.custom_nodes.get()));
        const auto argument_of = [&](const JsonMember& member) -> Result<Argument> {
            const PinType type =
                graph::type_of_key(*definition, member.key, read.function_of(node.name));
            if (type != PinType::function) {
                return graph::read_argument(member.value, type, document.files);
            }
            const Place place = read.place / "nodes" / node.name / member.key;
            KARST_ASSIGN(const ReadGraph* const function, read_call(member.value, place, document));
            read.calls[node.name] = function;
            return Argument(std::shared_ptr<const Graph>(function->graph));
        };
        // A function's parameters say what the call's other keys are, so it is read first. If that
        // fails, it does so again below.
        for (const JsonMember& member : *json.as<JsonObject>()) {
            if (graph::type_of_key(*definition, member.key) == PinType::function) {
                std::ignore = argument_of(member);
            }
        }
        for (const JsonMember& member : *json.as<JsonObject>()) {
            if (&member.value == json.find("type")) {
                continue;
            }
            if (Result<Argument> argument = argument_of(member)) {
                node.inputs.push_back({member.key, std::move(*argument)});
            } else {
                result_.faults.add(
                    {read.graph.get(), node.name, member.key,
                     graph::explain_argument_error(*definition, member.key, argument.error())});
            }
        }
        return {};
    }

    [[nodiscard]] std::string id_of(const Place& place) const {
        const Folder& folder = files_.folder();
        std::string id = folder.name_of(folder.locate(place.file).value_or(place.file)) + '#';
        for (const std::string& key : place.keys) {
            id += '/' + key;
        }
        return id;
    }

    ReadGraph& add_graph(const Place& place, const Use& use) {
        ReadGraph& read = result_.graphs.emplace_back(
            ReadGraph{id_of(place), use.title, use.role, use.pass, place, place});
        by_id_[read.id] = &read;
        return read;
    }

    /// For a fault of a graph as a whole, of which there may be several.
    void note(const ReadGraph& read, const Result<>& outcome) {
        if (!outcome) {
            result_.faults.add_to_graph(*read.graph, outcome.error());
        }
    }

    FileStore& files_;
    formats::GraphLoader& loader_;
    ReadGraphs& result_;
    std::map<std::string, ReadGraph*> by_id_;
    std::vector<std::string> open_titles_;  ///< Of the graphs being read, outermost first.
};

}  // namespace

std::optional<std::string> ReadGraph::target_of(const std::string& name) const {
    const graph::Source source = links->find_name(name).value_or(graph::Source{});
    if (source.kind == graph::Source::Kind::link) {
        return graph->nodes[source.index].name;
    }
    if (source.kind == graph::Source::Kind::parameter) {
        return graph->parameters[source.index].name;
    }
    return std::nullopt;
}

const Graph* ReadGraph::function_of(const std::string& node) const {
    const auto call = calls.find(node);
    return call != calls.end() ? call->second->graph.get() : nullptr;
}

void read_graphs(const Json& world, const fs::path& path, FileStore& files,
                 formats::GraphLoader& loader, ReadGraphs& result) {
    DraftReader(files, loader, result).read_world(world, {path});
}

}  // namespace karst::editor
