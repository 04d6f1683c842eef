// The files of a draft: as they are on disk, and as they have been edited.
#pragma once

#include <map>
#include <memory>

#include "editor/src/files/folder.hpp"
#include "editor/src/files/json_places.hpp"
#include "karst/editor/draft.hpp"

namespace karst::editor {

using JsonPointer = std::shared_ptr<const Json>;

struct DocumentChange {
    JsonPointer before;  ///< Null while the file is not valid JSON.
    JsonPointer after;
};

/// One step of undo, by the files' real paths.
using Step = std::map<std::filesystem::path, DocumentChange>;

/// A *document* is a JSON file that may be edited. It is held as a value that is replaced, never
/// changed, so a step of undo is two pointers. Its text is only made when it is saved, from the
/// text that was read. Of every other file that is read, only a stamp is kept, to notice a change.
class FileStore {
public:
    explicit FileStore(Folder folder) : folder_(std::move(folder)) {}

    [[nodiscard]] const Folder& folder() const { return folder_; }

    /// As edited. Errors start with the path.
    [[nodiscard]] Result<JsonPointer> document(const std::filesystem::path& path);

    /// For the library's readers: all files as they would be once saved. It refers to this store.
    [[nodiscard]] FileSource source();

    /// A file that is to be made when the draft is saved.
    [[nodiscard]] Result<> add(const std::filesystem::path& path, std::string bytes);

    /// `wanted`, or that with a number, so that no file has the name or is to get it.
    [[nodiscard]] std::filesystem::path free_path(const std::filesystem::path& wanted) const;

    /// Those on disk, and those that are to be made.
    [[nodiscard]] std::vector<std::filesystem::path> list() const;

    void apply(const Step& step);
    void revert(const Step& step);

    struct News {
        Step step;            ///< Applied already.
        bool is_any = false;  ///< Whether any file has changed, a document or another.
    };

    /// Reads what has changed on disk, but if it is in conflict only with `drops_edits`.
    [[nodiscard]] News look_at_disk(bool drops_edits);

    [[nodiscard]] std::vector<UnsavedFile> unsaved_files() const;
    [[nodiscard]] Result<> save(Draft::OnConflict on_conflict);

private:
    struct File {
        std::string base;      ///< The bytes that edits are written into.
        JsonPointer original;  ///< What `base` holds. Null if that is no JSON.
        JsonPointer current;
        std::optional<std::string> on_disk;  ///< When `base` was taken. None if it was not there.
        bool is_new = false;                 ///< `base` was never on disk.
        bool is_in_conflict = false;

        [[nodiscard]] bool is_edited() const;
        [[nodiscard]] bool is_unsaved() const { return is_edited() || on_disk != base; }
        [[nodiscard]] Result<std::string> bytes() const;
        /// Makes these bytes the base, as found on disk.
        void start_from(std::string bytes);
    };

    [[nodiscard]] Result<std::string> read(const std::filesystem::path& path);

    /// Marks the file if it is in conflict. Returns its bytes if they have changed on disk.
    [[nodiscard]] std::optional<std::string> compare_with_disk(const std::filesystem::path& path,
                                                               File& file) const;

    Folder folder_;
    std::map<std::filesystem::path, File> files_;
    std::map<std::filesystem::path, std::uint64_t> stamps_;
};

/// The changes of one edit, on copies of the documents, so that a failure leaves nothing behind.
class Changes {
public:
    explicit Changes(FileStore& files) : files_(files) {}

    [[nodiscard]] FileStore& files() const { return files_; }

    /// It lasts until something above it is changed.
    [[nodiscard]] Result<Json*> at(const Place& place);

    /// Without the documents that have come out the same.
    [[nodiscard]] Step finish() const;

private:
    struct Copy {
        JsonPointer before;
        std::shared_ptr<Json> after;
    };

    FileStore& files_;
    std::map<std::filesystem::path, Copy> copies_;
};

}  // namespace karst::editor
