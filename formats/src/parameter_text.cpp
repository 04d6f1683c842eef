#include "karst/formats/parameter_text.hpp"

#include <algorithm>

#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/graph_files.hpp"
#include "graph/src/compile/pin_binding.hpp"
#include "graph/src/document/argument_reader.hpp"
#include "graph/src/nodes/value.hpp"
#include "karst/formats/world_parameters.hpp"

namespace karst {
namespace formats {
namespace {

Result<graph::Json> parse_number_row(std::string_view text, PinType type) {
    graph::JsonArray parts;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(',', start), text.size());
        const std::optional<double> part = parse_number(trim(text.substr(start, end - start)));
        if (!part) {
            const std::size_t count = graph::part_count(type);
            return fail(
                "found ", quote(text), "; write ",
                count == 1 ? "a number" : concat(count, " numbers with commas between them"));
        }
        parts.push_back({*part});
        start = end + 1;
    }
    return parts.size() == 1 ? parts.front() : graph::Json{std::move(parts)};
}

/// As it would stand in a graph.
Result<graph::Json> parameter_json(std::string_view text, PinType type, const FileSource& files) {
    if (text.starts_with('[') || text.starts_with('{')) {
        return graph::parse_json(text);
    }
    if (type == PinType::image || type == PinType::mesh) {
        return graph::Json{std::string(text)};
    }
    if (graph::is_asset(type)) {
        KARST_ASSIGN(const std::string bytes, files.read(from_text(text)));
        return within(text, graph::parse_json(bytes));
    }
    return parse_number_row(text, type);
}

/// The one with this name, or else the first that has it in another letter case.
template <class Item>
const Item* item_called(const std::vector<Item>& items, std::string_view name) {
    auto found = std::find_if(items.begin(), items.end(),
                              [&](const Item& item) { return item.name == name; });
    if (found == items.end()) {
        found = std::find_if(items.begin(), items.end(),
                             [&](const Item& item) { return same_name(item.name, name); });
    }
    return found != items.end() ? &*found : nullptr;
}

/// Null if the path leads to none.
const Parameter* parameter_at(const Graph& graph, std::string_view path) {
    const std::size_t slash = path.find('/');
    if (slash == std::string_view::npos) {
        return item_called(graph.parameters, path);
    }
    const Node* const call = item_called(graph.nodes, path.substr(0, slash));
    for (std::size_t i = 0; call != nullptr && i < call->inputs.size(); ++i) {
        const auto* const function =
            std::get_if<std::shared_ptr<const Graph>>(&call->inputs[i].argument.value);
        if (function != nullptr && *function != nullptr) {
            return parameter_at(**function, path.substr(slash + 1));
        }
    }
    return nullptr;
}

/// In the world's graph, or in the first of its passes that has it.
const Parameter* parameter_at(const World& world, std::string_view path) {
    for (const Pass& pass : world.passes) {
        const Graph* graph = std::get_if<Graph>(&pass);
        if (graph == nullptr && std::get<StructurePass>(pass).condition) {
            graph = &*std::get<StructurePass>(pass).condition;
        }
        if (const Parameter* const found =
                graph != nullptr ? parameter_at(*graph, path) : nullptr) {
            return found;
        }
    }
    return parameter_at(world.graph, path);
}

}  // namespace
}  // namespace formats

Result<Argument> read_parameter_value(std::string_view text, PinType type,
                                      std::vector<std::string>& warnings, const FileSource& files) {
    return public_call([&]() -> Result<Argument> {
        if (!graph::can_be_parameter(type)) {
            return fail("no parameter has the type ", to_string(type), "; give that of one");
        }
        KARST_ASSIGN(graph::Json json, formats::parameter_json(trim(text), type, files));
        auto* const parts = std::get_if<graph::JsonArray>(&json.value);
        if (type == PinType::color && parts != nullptr && parts->size() == 3) {
            parts->push_back({1.0});
        }
        formats::GraphLoader loader(files, warnings);
        KARST_ASSIGN(Argument value, graph::read_argument(json, type, loader.files_of({})));
        const bool is_row = parts != nullptr && !graph::is_asset(type);
        if (std::holds_alternative<std::string>(value.value) ||
            (is_row && graph::type_of(value, type) != type)) {
            return fail("found ", quote(text), "; write a value of the type ", to_string(type));
        }
        KARST_TRY(graph::check_literal({.type = type}, value));
        return value;
    });
}

Result<> set_parameter_from_text(World& world, std::string_view path, std::string_view text,
                                 const FileSource& files) {
    return public_call([&]() -> Result<> {
        const Parameter* const parameter = formats::parameter_at(world, path);
        if (parameter == nullptr) {
            return set_parameter(world, path, 0);  // It fails, and suggests a name.
        }
        std::vector<std::string> warnings = world.warnings;
        KARST_ASSIGN(const Argument value,
                     within("parameter " + quote(path),
                            read_parameter_value(text, parameter->type, warnings, files)));
        KARST_TRY(set_parameter(world, path, value));
        world.warnings = std::move(warnings);
        return {};
    });
}

}  // namespace karst
