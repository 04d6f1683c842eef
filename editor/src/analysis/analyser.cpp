#include "editor/src/analysis/analyser.hpp"

#include <algorithm>
#include <set>

#include "core/src/fail.hpp"
#include "core/src/hashing.hpp"
#include "editor/src/analysis/graph_checker.hpp"
#include "editor/src/analysis/links.hpp"
#include "formats/src/blocks/tile_worlds.hpp"
#include "formats/src/files.hpp"
#include "formats/src/world_generator.hpp"
#include "formats/src/world_sections.hpp"

namespace karst::editor {
namespace {

using Severity = Problem::Severity;

Json without_graphs(const Json& world) {
    const auto blank = [](Json* graph) {
        if (graph != nullptr && graph->as<JsonObject>() != nullptr) {
            *graph = {};
        }
    };
    Json settings = world;
    blank(child_of(settings, "generator"));
    Json* const passes = child_of(settings, "passes");
    if (passes != nullptr && passes->as<JsonArray>() != nullptr) {
        for (Json& pass : std::get<JsonArray>(passes->value)) {
            blank(pass.find("structures") != nullptr ? child_of(pass, "condition") : &pass);
        }
    }
    return settings;
}

/// A bare graph that does so can only be a pass.
bool asks_about_a_pass_before(const Json& graph) {
    const std::span<const JsonMember> nodes = members_in(graph, "nodes");
    return std::any_of(nodes.begin(), nodes.end(), [](const JsonMember& node) {
        const graph::NodeDefinition* const definition = definition_of(node.value, nullptr);
        return definition != nullptr && definition->group == "Passes" && !definition->writes_voxels;
    });
}

/// Of the settings, and of each graph without its layout and its unused nodes.
std::uint64_t hash_of_what_counts(const Analysis& analysis) {
    std::uint64_t hash = hash_of_text(analysis.outline.settings);
    const auto add = [&](std::string_view text) { hash = hash_of(hash, hash_of_text(text)); };
    for (const DraftGraph& graph : analysis.outline.graphs) {
        add(concat(graph.id, '.', static_cast<int>(graph.precision),
                   graph.uses_world_seed ? 1 : 0));
        for (const DraftParameter& declared : graph.parameters) {
            add(concat(declared.parameter.name, '.', declared.parameter.value, '.',
                       to_string(declared.parameter.type), declared.value));
        }
        for (const DraftNode& node : graph.nodes) {
            if (!node.is_used) {
                continue;
            }
            add(concat(node.name, '.', node.type, '.', node.is_bypassed ? 1 : 0, '.',
                       node.function));
            for (const DraftInput& input : node.inputs) {
                add(input.value);
            }
        }
    }
    return hash;
}

/// An error of loading, on the node that it names if that is one of the top graphs'.
Problem place_error(const Error& error, const Outline& outline) {
    for (const DraftGraph& graph : outline.graphs) {
        const bool is_named =
            graph.role == GraphRole::generator ||
            (graph.role == GraphRole::pass &&
             error.message.find(concat("pass ", graph.pass + 1, ':')) != std::string::npos);
        if (!is_named) {
            continue;
        }
        for (const DraftNode& node : graph.nodes) {
            if (error.message.find("node " + quote(node.name)) != std::string::npos) {
                return {Severity::error, graph.id, node.name, "", error.message};
            }
        }
        return {Severity::error, graph.id, "", "", error.message};
    }
    return {.message = error.message};
}

bool has_errors(const Outline& outline) {
    return std::any_of(outline.problems.begin(), outline.problems.end(),
                       [](const Problem& problem) { return problem.severity == Severity::error; });
}

}  // namespace

Result<std::size_t> Analysis::find_graph(const std::string& id) const {
    std::vector<std::string_view> ids;
    for (const DraftGraph& graph : outline.graphs) {
        if (graph.id == id) {
            return ids.size();
        }
        ids.emplace_back(graph.id);
    }
    return fail(ErrorCode::not_found, "no graph has the id ", quote(id), "; ", suggest(id, ids));
}

Analyser::Analyser(FileStore& files, std::filesystem::path path,
                   std::shared_ptr<const CustomNodes> custom_nodes)
    : files_(files), path_(std::move(path)), custom_nodes_(std::move(custom_nodes)) {
    forget_files();
}

void Analyser::forget_files() {
    file_warnings_.clear();
    loader_.emplace(files_.source(), file_warnings_, custom_nodes_);
    settings_.reset();
    loaded_hash_.reset();
}

void Analyser::add_warnings(std::span<const std::string> warnings) {
    lasting_warnings_.insert(lasting_warnings_.end(), warnings.begin(), warnings.end());
}

const Result<World>& Analyser::read_settings(const Json& settings) {
    if (!settings_ || settings != settings_json_) {
        World world{.folder = path_.parent_path(), .files = files_.source()};
        const Result<> read = formats::read_sections(settings, world);
        settings_ = read ? Result<World>(std::move(world)) : tl::unexpected(read.error());
        settings_json_ = settings;
    }
    return *settings_;
}

Result<std::shared_ptr<const DraftWorld>> Analyser::load(const Json& document, World world,
                                                         bool is_tiles) {
    loader_->forget_functions();
    if (document.find("nodes") != nullptr) {
        KARST_ASSIGN(world.graph, loader_->read(document, path_));
    } else {
        KARST_TRY(formats::read_generator(document, path_, *loader_, world));
    }
    DraftWorld loaded{std::move(world)};
    if (is_tiles) {
        KARST_ASSIGN(const std::vector<Graph> passes, formats::tile_passes(loaded.world));
        KARST_ASSIGN(loaded.tiles, TileGenerator::create(passes, {}, {}, loaded.world.environment));
    } else {
        KARST_ASSIGN(loaded.setup, set_up_world(loaded.world));
    }
    // It may outlive the draft, and go to other threads.
    loaded.world.files = FileSource([folder = files_.folder()](const std::string& path) {
        return folder.read(formats::from_text(path));
    });
    return std::make_shared<const DraftWorld>(std::move(loaded));
}

void Analyser::analyse_document(const Json& document, Analysis& analysis) {
    Outline& outline = analysis.outline;
    const bool is_bare = document.find("nodes") != nullptr;
    const Json settings = is_bare ? Json{JsonObject()} : without_graphs(document);
    const Result<World>& world = read_settings(settings);
    if (!world) {
        outline.problems.push_back({.message = world.error().message});
    }
    outline.settings = is_bare ? "" : graph::format_json_line(settings);
    outline.is_tiles = is_bare ? asks_about_a_pass_before(document) : world && world->view.is_tiles;
    // While the settings are wrong, the graphs keep the names of the blocks that they last had.
    if (world) {
        loader_->set_constants(formats::block_names(world->blocks.library.get()));
    }

    read_graphs(document, path_, files_, *loader_, analysis.read);
    for (const Error& error : analysis.read.world_errors) {
        outline.problems.push_back({.message = error.message});
    }
    graph::CompileSettings compiling{.environment =
                                         world ? world->environment : GraphEnvironment{}};
    if (outline.is_tiles || settings.find("passes") != nullptr) {
        compiling.role = outline.is_tiles ? graph::Role::tiles : graph::Role::pass;
    }
    check_graphs(analysis, compiling, files_.folder());
    if (has_errors(outline)) {
        return;
    }

    const std::uint64_t hash = hash_of_what_counts(analysis);
    if (hash != loaded_hash_) {
        const auto loaded = load(document, *world, outline.is_tiles);
        if (!loaded) {
            outline.problems.push_back(place_error(loaded.error(), outline));
            return;
        }
        loaded_ = *loaded;
        loaded_hash_ = hash;
    }
    analysis.world = loaded_;
}

std::shared_ptr<const Analysis> Analyser::analyse(const Analysis* previous) {
    const auto analysis = std::make_shared<Analysis>();
    analysis->world = previous != nullptr ? previous->world : nullptr;
    std::vector<Problem>& problems = analysis->outline.problems;
    const Result<JsonPointer> document = files_.document(path_);
    const Result<> readable =
        document.and_then([](const JsonPointer& json) { return graph::check_version(*json); });
    if (readable) {
        analysis->read.documents.push_back(*document);
        analyse_document(**document, *analysis);
    } else {
        problems.push_back({.message = readable.error().message});
    }

    // The loader repeats those of a Godot file each time that it reads it.
    std::sort(file_warnings_.begin(), file_warnings_.end());
    file_warnings_.erase(std::unique(file_warnings_.begin(), file_warnings_.end()),
                         file_warnings_.end());
    std::set<std::string> warnings(lasting_warnings_.begin(), lasting_warnings_.end());
    warnings.insert(file_warnings_.begin(), file_warnings_.end());
    if (settings_ && *settings_) {
        warnings.insert((*settings_)->warnings.begin(), (*settings_)->warnings.end());
    }
    for (const std::string& warning : warnings) {
        problems.push_back({.severity = Severity::warning, .message = warning});
    }
    for (Problem& problem : problems) {
        problem.message = files_.folder().shorten(std::move(problem.message));
    }
    return analysis;
}

}  // namespace karst::editor
