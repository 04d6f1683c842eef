#include "karst/editor/draft.hpp"

#include <algorithm>

#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "editor/src/analysis/analyser.hpp"
#include "editor/src/analysis/links.hpp"
#include "editor/src/edits/edits.hpp"
#include "editor/src/files/conversion.hpp"
#include "editor/src/history.hpp"
#include "editor/src/preview_state.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/scene/scene_tree.hpp"

namespace karst {

namespace fs = std::filesystem;
using namespace editor;

namespace {

template <class Edit, class... Kinds>
constexpr bool is_one_of = (std::is_same_v<Edit, Kinds> || ...);

/// A cycle in a typed formula is shown as an error, but these would make one by accident.
bool must_make_no_cycle(const DraftEdit& edit) {
    return std::visit(
        []<class Edit>(const Edit& /*edit*/) {
            return is_one_of<Edit, AddNode, LinkPins, InsertNode, MakeFunction>;
        },
        edit);
}

/// Of a pin, of the parameter that a pin names, or with no pin of a parameter. Null if it has none.
const Argument* argument_at(const ReadGraph& read, const PinName& input) {
    if (input.pin.empty() && read.links) {
        const graph::Source source = read.links->find_name(input.node).value_or(graph::Source{});
        return source.kind == graph::Source::Kind::parameter
                   ? &read.graph->parameters[source.index].argument
                   : nullptr;
    }
    for (const Node& node : read.graph->nodes) {
        for (const NodeInput& given : node.inputs) {
            if (node.name == input.node && same_name(given.pin, input.pin)) {
                const auto* const name = std::get_if<std::string>(&given.argument.value);
                return name != nullptr ? argument_at(read, {*name}) : &given.argument;
            }
        }
    }
    return nullptr;
}

}  // namespace

struct Draft::Parts {
    explicit Parts(Folder folder) : files(std::move(folder)) {}

    void start(const fs::path& path, const DraftOptions& options,
               std::span<const std::string> warnings) {
        analyser.emplace(files, path, options.custom_nodes);
        analyser->add_warnings(warnings);
        analysis = analyser->analyse(nullptr);
    }

    /// Fails only for want of memory.
    [[nodiscard]] Result<std::shared_ptr<const Analysis>> analyse() {
        return without_exceptions([&]() -> Result<std::shared_ptr<const Analysis>> {
            return analyser->analyse(analysis.get());
        });
    }

    /// Applies a step or reverts it, and analyses the result. If that fails, it takes the step
    /// back.
    [[nodiscard]] Result<> take(const Step& step, bool is_forward, bool refuses_cycles = false) {
        is_forward ? files.apply(step) : files.revert(step);
        Result<std::shared_ptr<const Analysis>> next = analyse();
        if (next && refuses_cycles && (*next)->cycle_count > analysis->cycle_count) {
            next = fail(
                "that would make a node feed itself; leave out a link, or the nodes in between");
        }
        if (!next) {
            is_forward ? files.revert(step) : files.apply(step);
            return tl::unexpected(next.error());
        }
        analysis = *next;
        ++revision;
        return {};
    }

    [[nodiscard]] Result<> read_disk(bool drops_edits) {
        const FileStore::News news = files.look_at_disk(drops_edits);
        if (!news.is_any) {
            return {};
        }
        history.add(news.step, 0);
        analyser->forget_files();
        return take({}, true);
    }

    template <class Edit>
    Result<DraftChange> make_changes(const std::string& graph, const Edit& edit, Changes& changes) {
        if constexpr (is_one_of<Edit, SetSetting, AddPass, RemovePass, MovePass>) {
            if (analysis->outline.settings.empty()) {
                return fail("only a world has settings and passes, and this file is not one; ",
                            "name it as the \"generator\" of a world file");
            }
            KARST_ASSIGN(Json* const world, changes.at({analyser->path()}));
            KARST_TRY(perform(*world, edit));
            return DraftChange{graph};
        } else if constexpr (std::is_same_v<Edit, ConvertGraph>) {
            KARST_ASSIGN(const std::size_t index, analysis->find_graph(graph));
            std::vector<std::string> warnings;
            KARST_ASSIGN(const fs::path file,
                         convert_foreign(analysis->read.graphs[index], changes, warnings));
            analyser->add_warnings(warnings);
            return DraftChange{files.folder().name_of(*files.folder().locate(file)) + '#'};
        } else {
            KARST_ASSIGN(GraphEditor editor, GraphEditor::create(*analysis, graph, changes));
            KARST_ASSIGN(Names names, perform(editor, edit));
            return DraftChange{graph, std::move(names)};
        }
    }

    [[nodiscard]] Result<const ReadGraph*> find_graph(const std::string& id) const {
        return analysis->find_graph(id).map(
            [&](std::size_t index) { return &analysis->read.graphs[index]; });
    }

    FileStore files;
    std::optional<Analyser> analyser;
    std::shared_ptr<const Analysis> analysis;
    History history;
    std::uint64_t revision = 1;
};

Result<Draft> Draft::open(const fs::path& path, const DraftOptions& options) {
    return public_call([&]() -> Result<Draft> {
        const fs::path source = whole_path(path);
        KARST_ASSIGN(Folder folder, Folder::around(source, options.folder));
        KARST_TRY(folder.read(formats::godot::SceneAddress::of(source).file));
        auto parts = std::make_unique<Parts>(std::move(folder));
        fs::path target = source;
        std::vector<std::string> warnings;
        if (is_foreign(parts->files, source)) {
            target = options.converted_path.empty() ? converted_path(parts->files, source)
                                                    : whole_path(options.converted_path);
            if (os::canonical_path(target) == os::canonical_path(source)) {
                return fail(formats::to_text(target),
                            ": it would replace its own source; choose another name");
            }
            KARST_TRY(convert_world(parts->files, source, target, warnings));
        }
        parts->start(target, options, warnings);
        return Draft(std::move(parts));
    });
}

Result<Draft> Draft::create(const fs::path& path, const FileSource& models,
                            const std::string& model, const DraftOptions& options) {
    return public_call([&]() -> Result<Draft> {
        const fs::path target = whole_path(path);
        KARST_ASSIGN(Folder folder, Folder::around(target, options.folder));
        auto parts = std::make_unique<Parts>(std::move(folder));
        KARST_TRY(copy_world(parts->files, models, model, target));
        parts->start(target, options, {});
        return Draft(std::move(parts));
    });
}

Draft::Draft(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
Draft::Draft(Draft&& other) noexcept = default;
Draft& Draft::operator=(Draft&& other) noexcept = default;
Draft::~Draft() = default;

const Outline& Draft::outline() const {
    return parts_->analysis->outline;
}

std::uint64_t Draft::revision() const {
    return parts_->revision;
}

std::shared_ptr<const DraftWorld> Draft::world() const {
    return parts_->analysis->world;
}

Result<Preview> Draft::preview(const std::string& root) const {
    return public_call([&]() -> Result<Preview> {
        KARST_ASSIGN(auto state, Preview::State::create(parts_->analysis, root));
        return Preview(std::move(state));
    });
}

Result<DraftChange> Draft::apply(const std::string& graph, const DraftEdit& edit,
                                 std::uint64_t gesture) {
    return public_call([&]() -> Result<DraftChange> {
        Changes changes(parts_->files);
        KARST_ASSIGN(
            DraftChange change,
            std::visit([&](const auto& one) { return parts_->make_changes(graph, one, changes); },
                       edit));
        const Step step = changes.finish();
        if (!step.empty()) {
            // On a copy, so that a failure at any point leaves the two in step.
            History history = parts_->history;
            history.add(step, gesture);
            KARST_TRY(parts_->take(step, true, must_make_no_cycle(edit)));
            parts_->history = std::move(history);
        }
        return change;
    });
}

Result<std::string> Draft::copy(const std::string& graph,
                                const std::vector<std::string>& nodes) const {
    return public_call([&]() -> Result<std::string> {
        Changes unused(parts_->files);
        KARST_ASSIGN(const GraphEditor editor,
                     GraphEditor::create(*parts_->analysis, graph, unused));
        return copy_nodes(editor, nodes);
    });
}

Result<bool> Draft::undo() {
    return public_call([&]() -> Result<bool> {
        if (!can_undo()) {
            return false;
        }
        KARST_TRY(parts_->take(*parts_->history.last_done(), false));
        parts_->history.note_undo();
        return true;
    });
}

Result<bool> Draft::redo() {
    return public_call([&]() -> Result<bool> {
        if (!can_redo()) {
            return false;
        }
        KARST_TRY(parts_->take(*parts_->history.last_undone(), true));
        parts_->history.note_redo();
        return true;
    });
}

bool Draft::can_undo() const {
    return parts_->history.last_done() != nullptr;
}

bool Draft::can_redo() const {
    return parts_->history.last_undone() != nullptr;
}

const fs::path& Draft::folder() const {
    return parts_->files.folder().root();
}

const fs::path& Draft::path() const {
    return parts_->analyser->path();
}

Result<std::vector<std::string>> Draft::list_files(const std::string& graph) const {
    return public_call([&]() -> Result<std::vector<std::string>> {
        KARST_ASSIGN(const ReadGraph* const read, parts_->find_graph(graph));
        std::vector<std::string> names;
        for (const fs::path& path : parts_->files.list()) {
            if (may_be_named_by_a_graph(path)) {
                names.push_back(
                    formats::to_text(path.lexically_relative(read->place.file.parent_path())));
            }
        }
        std::sort(names.begin(), names.end());
        return names;
    });
}

Result<std::string> Draft::add_file(const std::string& graph, const std::string& name,
                                    std::string bytes) {
    return public_call([&]() -> Result<std::string> {
        KARST_ASSIGN(const ReadGraph* const read, parts_->find_graph(graph));
        const bool is_plain =
            name.find_first_of(std::string_view("/\\:\0", 4)) == std::string::npos;
        if (!is_plain || !may_be_named_by_a_graph(formats::from_text(name))) {
            return fail(quote(name), " is not the plain name of an image, a mesh or a graph; ",
                        "give one such as \"heights.png\"");
        }
        const fs::path path =
            parts_->files.free_path(read->place.file.parent_path() / formats::from_text(name));
        KARST_TRY(parts_->files.add(path, std::move(bytes)));
        KARST_TRY(parts_->take({}, true));  // A node may have been missing it.
        return formats::to_text(path.filename());
    });
}

Result<std::shared_ptr<const Image>> Draft::image(const std::string& graph,
                                                  const PinName& input) const {
    using Pointer = std::shared_ptr<const Image>;
    return public_call([&]() -> Result<Pointer> {
        KARST_ASSIGN(const ReadGraph* const read, parts_->find_graph(graph));
        const Argument* const argument = argument_at(*read, input);
        if (argument != nullptr && std::holds_alternative<Pointer>(argument->value)) {
            return std::get<Pointer>(argument->value);
        }
        return fail(ErrorCode::not_found, "node ", quote(input.node), " has no image as its ",
                    quote(input.pin), "; give it one");
    });
}

std::vector<UnsavedFile> Draft::unsaved_files() const {
    return parts_->files.unsaved_files();
}

Result<> Draft::look_at_disk() {
    return public_call([&] { return parts_->read_disk(false); });
}

Result<> Draft::take_from_disk() {
    return public_call([&] { return parts_->read_disk(true); });
}

Result<> Draft::save(OnConflict on_conflict) {
    return public_call([&] { return parts_->files.save(on_conflict); });
}

}  // namespace karst
