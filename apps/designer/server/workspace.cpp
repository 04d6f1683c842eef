#include "designer/server/workspace.hpp"

#include <algorithm>
#include <glm/common.hpp>

#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "designer/server/edit_json.hpp"
#include "designer/server/embedded_files.hpp"
#include "designer/server/outline_json.hpp"
#include "designer/server/picture_packets.hpp"
#include "designer/server/terrain_packets.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/scene/scene_tree.hpp"

namespace karst::designer {
namespace {

tl::unexpected<Error> no_world_yet() {
    return fail("there is no world yet; choose an example to start from");
}

Result<std::string> read_example(const std::string& name) {
    std::optional<std::string> bytes = embedded_file(name);
    return bytes ? Result<std::string>(std::move(*bytes))
                 : fail(ErrorCode::not_found, "it is no example");
}

constexpr auto with_nothing_more = [](auto&&... /*result*/) { return JsonObject(); };

}  // namespace

Workspace::Workspace(const Launch& launch)
    : path_(launch.path), options_(launch.options), feed_(launch.find_viewpoint) {}

Result<> Workspace::open() {
    const std::lock_guard lock(mutex_);
    if (!os::exists(formats::godot::SceneAddress::of(path_).file) &&
        formats::extension_of(path_) == ".json") {
        // A folder that is missing is better refused now than once an example has been chosen.
        return Draft::create(path_, FileSource(read_example), "worlds/empty.json", options_)
            .map([](Draft&&) {});
    }
    KARST_ASSIGN(draft_, Draft::open(path_, options_));
    feed_.show(draft_->world());
    return {};
}

Result<std::string> Workspace::answer(const std::string& call, const Json& request) {
    struct Call {
        std::string_view name;
        Result<std::string> (Workspace::*answer)(const Json&);
    };
    static constexpr std::array<Call, 17> calls{{
        {"library", &Workspace::answer_library},
        {"state", &Workspace::answer_state},
        {"create", &Workspace::answer_create},
        {"edit", &Workspace::answer_edit},
        {"undo", &Workspace::answer_undo},
        {"redo", &Workspace::answer_redo},
        {"save", &Workspace::answer_save},
        {"takeFromDisk", &Workspace::answer_take_from_disk},
        {"copy", &Workspace::answer_copy},
        {"files", &Workspace::answer_files},
        {"image", &Workspace::answer_image},
        {"slices", &Workspace::answer_slices},
        {"report", &Workspace::answer_report},
        {"tiles", &Workspace::answer_tiles},
        {"eye", &Workspace::answer_eye},
        {"terrain", &Workspace::answer_terrain},
        {"groundLayers", &Workspace::answer_ground_layers},
    }};
    for (const Call& known : calls) {
        if (known.name == call) {
            return public_call([&] { return (this->*known.answer)(request); });
        }
    }
    return fail(ErrorCode::not_found, "there is no call ", quote(call), "; ",
                suggest(call, names_of(calls)));
}

std::filesystem::path Workspace::path() {
    const std::lock_guard lock(mutex_);
    return draft_ ? draft_->path() : os::absolute_path(path_);
}

bool Workspace::has_unsaved_edits() {
    const std::lock_guard lock(mutex_);
    return draft_ && (draft_->can_undo() || draft_->can_redo()) && !draft_->unsaved_files().empty();
}

/// The outline is left out if the page has that revision already.
JsonObject Workspace::describe_state(const Json& request) const {
    const std::filesystem::path& path = draft_ ? draft_->path() : path_;
    JsonObject state{{"name", {formats::to_text(path.filename())}}};
    if (!draft_) {
        return state;
    }
    const auto describe_unsaved = [](const UnsavedFile& unsaved) {
        return JsonObject{{"file", {unsaved.file}}, {"isInConflict", {unsaved.is_in_conflict}}};
    };
    JsonObject draft{{"revision", number(draft_->revision())},
                     {"canUndo", {draft_->can_undo()}},
                     {"canRedo", {draft_->can_redo()}},
                     {"unsaved", list_of(draft_->unsaved_files(), describe_unsaved)}};
    const Json* const known = request.find("revision");
    if (known == nullptr || *known != number(draft_->revision())) {
        draft.push_back({"outline", {describe_outline(draft_->outline())}});
    }
    state.push_back({"draft", {std::move(draft)}});
    return state;
}

Result<std::string> Workspace::act(const Json& request, const Action& action) {
    const std::lock_guard lock(mutex_);
    if (!draft_) {
        return no_world_yet();
    }
    KARST_ASSIGN(JsonObject header, action(*draft_));
    feed_.show(draft_->world());
    header.push_back({"state", {describe_state(request)}});
    return Packet().finish(std::move(header));
}

Result<std::string> Workspace::answer_library(const Json& /*request*/) {
    return Packet().finish(describe_library(options_.custom_nodes.get()));
}

Result<std::string> Workspace::answer_state(const Json& request) {
    if (const std::lock_guard lock(mutex_); !draft_) {
        return Packet().finish({{"state", {describe_state(request)}}});
    }
    return act(request, [](Draft& draft) { return draft.look_at_disk().map(with_nothing_more); });
}

Result<std::string> Workspace::answer_create(const Json& request) {
    std::string example;
    KARST_TRY(request.require("example", example));
    if (const std::lock_guard lock(mutex_); !draft_) {
        KARST_ASSIGN(draft_, Draft::create(path_, FileSource(read_example),
                                           concat("worlds/", example, ".json"), options_));
    }
    return answer_state(request);
}

Result<std::string> Workspace::answer_edit(const Json& request) {
    std::string graph;
    std::uint32_t gesture = 0;
    KARST_TRY(request.require("graph", graph));
    KARST_TRY(request.read("gesture", gesture));
    const Json* const described = request.find("edit");
    KARST_ASSIGN(const DraftEdit edit, read_edit(described != nullptr ? *described : Json()));
    return act(request, [&](Draft& draft) {
        return draft.apply(graph, edit, gesture).map([](const DraftChange& change) {
            return JsonObject{{"graph", {change.graph}}, {"names", list_of(change.names)}};
        });
    });
}

Result<std::string> Workspace::answer_undo(const Json& request) {
    return act(request, [](Draft& draft) { return draft.undo().map(with_nothing_more); });
}

Result<std::string> Workspace::answer_redo(const Json& request) {
    return act(request, [](Draft& draft) { return draft.redo().map(with_nothing_more); });
}

Result<std::string> Workspace::answer_save(const Json& request) {
    bool overwrites = false;
    KARST_TRY(request.read("overwrites", overwrites));
    return act(request, [&](Draft& draft) {
        return draft.save(overwrites ? Draft::OnConflict::overwrite : Draft::OnConflict::refuse)
            .map(with_nothing_more);
    });
}

Result<std::string> Workspace::answer_take_from_disk(const Json& request) {
    return act(request, [](Draft& draft) { return draft.take_from_disk().map(with_nothing_more); });
}

Result<std::string> Workspace::answer_copy(const Json& request) {
    std::string graph;
    KARST_TRY(request.require("graph", graph));
    KARST_ASSIGN(const std::vector<std::string> nodes, read_texts(request, "nodes"));
    return act(request, [&](const Draft& draft) {
        return draft.copy(graph, nodes).map([](const std::string& text) {
            return JsonObject{{"text", {text}}};
        });
    });
}

Result<std::string> Workspace::answer_files(const Json& request) {
    std::string graph;
    KARST_TRY(request.require("graph", graph));
    return act(request, [&](const Draft& draft) {
        return draft.list_files(graph).map([](const auto& files) {
            return JsonObject{{"files", list_of(files)}};
        });
    });
}

Result<std::string> Workspace::add_file(const std::string& graph, const std::string& name,
                                        std::string bytes) {
    return act(Json(), [&](Draft& draft) {
        return draft.add_file(graph, name, std::move(bytes)).map([](const std::string& file) {
            return JsonObject{{"file", {file}}};
        });
    });
}

Result<std::string> Workspace::answer_image(const Json& request) {
    std::string graph;
    KARST_TRY(request.require("graph", graph));
    KARST_ASSIGN(const PinName input, read_pin(request, "input"));
    const std::lock_guard lock(mutex_);
    if (!draft_) {
        return no_world_yet();
    }
    KARST_ASSIGN(const std::shared_ptr<const Image> image, draft_->image(graph, input));
    return designer::answer_image(*image);
}

Result<Preview> Workspace::preview_for(const Json& request) {
    std::string root;
    KARST_TRY(request.require("root", root));
    const std::lock_guard lock(mutex_);
    return draft_ ? draft_->preview(root) : no_world_yet();
}

Result<std::string> Workspace::answer_slices(const Json& request) {
    KARST_ASSIGN(const Preview preview, preview_for(request));
    return designer::answer_slices(preview, request);
}

Result<std::string> Workspace::answer_report(const Json& request) {
    KARST_ASSIGN(const Preview preview, preview_for(request));
    return designer::answer_report(preview, request);
}

Result<std::string> Workspace::answer_tiles(const Json& request) {
    std::shared_ptr<const DraftWorld> world;
    if (const std::lock_guard lock(mutex_); draft_) {
        world = draft_->world();
    }
    return world != nullptr ? designer::answer_tiles(*world, request)
                            : fail("there are no tiles yet; mend the errors that are listed");
}

Result<std::string> Workspace::answer_eye(const Json& request) {
    Vec3d eye;
    KARST_TRY(request.require("eye", eye));
    feed_.move_eye(eye);
    return Packet().finish({});
}

Result<std::string> Workspace::answer_terrain(const Json& request) {
    // A browser has only six connections for all its windows, so none is held for long.
    constexpr Seconds longest_wait{1};
    std::uint32_t version = 0;
    PageHoldings holdings;
    KARST_TRY(request.require("version", version));
    KARST_TRY(request.require("palette", holdings.palette));
    KARST_ASSIGN(const std::vector<double> chunks, read_numbers(request, "chunks"));
    for (const double id : chunks) {
        holdings.chunks.insert(static_cast<std::uint64_t>(std::clamp(id, 0.0, 1e15)));
    }
    const std::shared_ptr<const FeedView> view = feed_.wait_for_other_than(version, longest_wait);
    std::optional<Drape> drape;
    if (const Json* const wanted = request.find("drape")) {
        KARST_ASSIGN(PinName pin, read_pin(*wanted, "pin"));
        if (Result<Preview> preview = preview_for(*wanted)) {
            drape.emplace(Drape{std::move(*preview), std::move(pin)});
        }
    }
    return designer::answer_terrain(*view, holdings, drape);
}

Result<std::string> Workspace::answer_ground_layers(const Json& /*request*/) {
    return designer::answer_ground_layers();
}

}  // namespace karst::designer
