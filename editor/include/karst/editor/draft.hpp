// A world while a person edits it. docs/editors.md shows how an editor uses one.
#pragma once

#include <filesystem>
#include <memory>

#include "karst/editor/draft_edit.hpp"
#include "karst/editor/preview.hpp"
#include "karst/formats/world_file.hpp"

namespace karst {

struct DraftOptions {
    /// No file outside it is read or written, not even through a link. By default it is the Godot
    /// project that the world is in, or else the world's own folder.
    std::filesystem::path folder;
    /// For a file of Godot's or WorldGraph's: the Karst file that it is saved as. By default that
    /// is beside it, under a name that is free.
    std::filesystem::path converted_path;
    std::shared_ptr<const CustomNodes> custom_nodes;
};

/// A draft that has no errors, compiled.
struct DraftWorld {
    World world;
    WorldSetup setup;                    ///< It has no generator if there are `tiles`.
    std::optional<TileGenerator> tiles;  ///< For a world that is shown flat.
};

/// A file that the draft would write.
struct UnsavedFile {
    std::string file;  ///< From the draft's folder.
    /// Another program has changed or made it meanwhile, so saving would lose that work.
    bool is_in_conflict = false;
};

/// The world file and the graph files that it names, which may be unfinished or wrong. Whatever
/// state they are in, they can be outlined, edited and saved.
///
/// One thread at a time may use a draft. A call that returns an error has changed nothing.
class Draft {
public:
    /// Takes whatever load_world() does. It fails only if the file cannot be read, or if it is
    /// another program's and cannot be converted.
    [[nodiscard]] static Result<Draft> open(const std::filesystem::path& path,
                                            const DraftOptions& options = {});

    /// A new world at `path`, copied from the one called `model` in `models`, with the files that
    /// it names. Where the folder has one of those already, that one is used.
    [[nodiscard]] static Result<Draft> create(const std::filesystem::path& path,
                                              const FileSource& models, const std::string& model,
                                              const DraftOptions& options = {});

    Draft(Draft&& other) noexcept;
    Draft& operator=(Draft&& other) noexcept;
    ~Draft();

    // Looking

    /// It lasts until the draft next changes.
    [[nodiscard]] const Outline& outline() const;

    /// Goes up whenever the outline or a preview may have changed.
    [[nodiscard]] std::uint64_t revision() const;

    /// The latest that had no errors, or null if none has. It stays the same object through changes
    /// that no voxel depends on, such as moving a node or editing one that is not used.
    [[nodiscard]] std::shared_ptr<const DraftWorld> world() const;

    /// Of a graph that is some graph's DraftGraph::root.
    [[nodiscard]] Result<Preview> preview(const std::string& root) const;

    // Editing

    /// Edits that follow each other with the same `gesture` are one step to undo, unless it is 0.
    Result<DraftChange> apply(const std::string& graph, const DraftEdit& edit,
                              std::uint64_t gesture = 0);

    /// Text for PasteNodes: those nodes, with the parameters and functions that they use.
    [[nodiscard]] Result<std::string> copy(const std::string& graph,
                                           const std::vector<std::string>& nodes) const;

    /// These return false if there is no step to take. The latest 500 are kept, or fewer if the
    /// files have thousands of nodes.
    Result<bool> undo();
    Result<bool> redo();
    [[nodiscard]] bool can_undo() const;
    [[nodiscard]] bool can_redo() const;

    // Files

    [[nodiscard]] const std::filesystem::path& folder() const;
    /// Of the world file that saving writes.
    [[nodiscard]] const std::filesystem::path& path() const;

    /// The images, meshes and JSON files in the folder, as a graph would name them.
    [[nodiscard]] Result<std::vector<std::string>> list_files(const std::string& graph) const;

    /// Adds a file beside a graph's own, to be written when the draft is saved. Returns its name,
    /// which has a number if `name` was taken.
    [[nodiscard]] Result<std::string> add_file(const std::string& graph, const std::string& name,
                                               std::string bytes);

    /// The image of one of a node's pins, or with an empty pin, of the parameter of that name.
    [[nodiscard]] Result<std::shared_ptr<const Image>> image(const std::string& graph,
                                                             const PinName& input) const;

    [[nodiscard]] std::vector<UnsavedFile> unsaved_files() const;

    /// Call it every second or so. A file that has changed on disk is read again, as a step that
    /// can be undone; but if it has unsaved edits too, it is only marked as in conflict.
    Result<> look_at_disk();

    /// Reads the files that are in conflict again. Undoing that brings the edits back.
    Result<> take_from_disk();

    enum class OnConflict : std::uint8_t { refuse, overwrite };

    /// Writes only the files that have changed, and in those only the values that have: comments,
    /// spacing, the order of keys and the encoding stay. Each file is replaced in one step. If one
    /// cannot be written, those before it stay saved.
    Result<> save(OnConflict on_conflict = OnConflict::refuse);

private:
    struct Parts;
    explicit Draft(std::unique_ptr<Parts> parts);

    std::unique_ptr<Parts> parts_;
};

}  // namespace karst
