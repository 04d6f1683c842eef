#include "editor/src/files/file_store.hpp"

#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "editor/src/files/json_rewrite.hpp"
#include "formats/src/files.hpp"

namespace karst::editor {

namespace fs = std::filesystem;
using formats::to_text;

bool FileStore::File::is_edited() const {
    if (current == nullptr || current == original) {
        return false;
    }
    return original == nullptr || *current != *original;
}

Result<std::string> FileStore::File::bytes() const {
    if (!is_edited()) {
        return base;
    }
    return original != nullptr ? rewrite_json(base, *original, *current)
                               : graph::format_json(*current);
}

void FileStore::File::start_from(std::string bytes) {
    Result<Json> json = graph::parse_json(bytes);
    original = json ? std::make_shared<const Json>(std::move(*json)) : nullptr;
    current = original;
    on_disk = bytes;
    base = std::move(bytes);
    is_new = false;
    is_in_conflict = false;
}

Result<JsonPointer> FileStore::document(const fs::path& path) {
    KARST_ASSIGN(const fs::path real, within(to_text(path), folder_.locate(path)));
    if (!files_.contains(real)) {
        stamps_[real] = os::stamp_of(real);  // In case it is missing, and appears later.
        KARST_ASSIGN(std::string bytes, folder_.read(real));
        stamps_.erase(real);
        files_[real].start_from(std::move(bytes));
    }
    const File& file = files_.at(real);
    if (file.current == nullptr) {
        KARST_ASSIGN(Json json, within(to_text(path), graph::parse_json(file.base)));
        return std::make_shared<const Json>(std::move(json));
    }
    return file.current;
}

Result<std::string> FileStore::read(const fs::path& path) {
    KARST_ASSIGN(const fs::path real, folder_.locate(path));
    if (const auto known = files_.find(real); known != files_.end()) {
        const File& file = known->second;
        return file.is_edited() ? graph::format_json_line(*file.current) : file.base;
    }
    stamps_.try_emplace(real, os::stamp_of(real));
    if (!os::exists(real)) {
        return fail(ErrorCode::not_found, "there is no such file");
    }
    return formats::read_file(real);
}

FileSource FileStore::source() {
    return FileSource([this](const std::string& path) { return read(formats::from_text(path)); });
}

Result<> FileStore::add(const fs::path& path, std::string bytes) {
    KARST_ASSIGN(const fs::path real, within(to_text(path), folder_.locate(path)));
    File& file = files_[real];
    file.start_from(std::move(bytes));
    file.on_disk.reset();
    file.is_new = true;
    return {};
}

fs::path FileStore::free_path(const fs::path& wanted) const {
    fs::path path = wanted;
    for (int number = 2; os::exists(path) || os::is_link(path) ||
                         files_.contains(folder_.locate(path).value_or(path));
         ++number) {
        path.replace_filename(wanted.stem() += concat('_', number)) += wanted.extension();
    }
    return path;
}

std::vector<fs::path> FileStore::list() const {
    std::vector<fs::path> paths = folder_.list();
    for (const auto& [path, file] : files_) {
        if (!file.on_disk) {
            paths.push_back(path);
        }
    }
    return paths;
}

void FileStore::apply(const Step& step) {
    for (const auto& [path, change] : step) {
        files_.at(path).current = change.after;
    }
}

void FileStore::revert(const Step& step) {
    for (const auto& [path, change] : step) {
        files_.at(path).current = change.before;
    }
}

std::optional<std::string> FileStore::compare_with_disk(const fs::path& path, File& file) const {
    Result<std::string> found = folder_.read(path);
    file.is_in_conflict = false;
    if (!found) {
        // One that was deleted becomes unsaved. One that cannot be read now is looked at again.
        file.on_disk = os::exists(path) ? file.on_disk : std::nullopt;
        return std::nullopt;
    }
    if (*found == file.on_disk) {
        return std::nullopt;
    }
    if (*found == file.base) {
        file.on_disk = file.base;
        return std::nullopt;
    }
    file.is_in_conflict = (file.is_edited() || file.is_new) && file.bytes() != *found;
    return std::move(*found);
}

FileStore::News FileStore::look_at_disk(bool drops_edits) {
    News news;
    for (auto& [path, file] : files_) {
        std::optional<std::string> changed = compare_with_disk(path, file);
        if (changed && (drops_edits || !file.is_in_conflict)) {
            const JsonPointer before = file.current;
            file.start_from(std::move(*changed));
            news.is_any = true;
            if (before != file.current) {
                news.step[path] = {before, file.current};
            }
        }
    }
    for (auto& [path, stamp] : stamps_) {
        const std::uint64_t now = os::stamp_of(path);
        news.is_any = news.is_any || now != stamp;
        stamp = now;
    }
    return news;
}

std::vector<UnsavedFile> FileStore::unsaved_files() const {
    std::vector<UnsavedFile> unsaved;
    for (const auto& [path, file] : files_) {
        if (file.is_unsaved()) {
            unsaved.push_back({folder_.name_of(path), file.is_in_conflict});
        }
    }
    return unsaved;
}

Result<> FileStore::save(Draft::OnConflict on_conflict) {
    struct Write {
        const fs::path* path;
        File* file;
        std::string bytes;
    };
    // All that can be refused is, before the first file is written. New files go first, so that no
    // file on disk names one that is not there yet.
    std::vector<Write> writes;
    for (auto& [path, file] : files_) {
        const bool has_changed_on_disk = compare_with_disk(path, file).has_value();
        if (file.is_in_conflict && on_conflict == Draft::OnConflict::refuse) {
            return fail(folder_.name_of(path), ": another program has changed it since it was ",
                        "read; take that version, or overwrite it");
        }
        if (file.is_edited() || file.is_in_conflict ||
            (file.is_unsaved() && !has_changed_on_disk)) {
            KARST_ASSIGN(std::string bytes, within(folder_.name_of(path), file.bytes()));
            writes.insert(file.on_disk ? writes.end() : writes.begin(),
                          {&path, &file, std::move(bytes)});
        }
    }
    for (Write& write : writes) {
        KARST_TRY(folder_.write(*write.path, write.bytes));
        write.file->start_from(std::move(write.bytes));
    }
    return {};
}

Result<Json*> Changes::at(const Place& place) {
    KARST_ASSIGN(const fs::path real, files_.folder().locate(place.file));
    if (!copies_.contains(real)) {
        KARST_ASSIGN(const JsonPointer before, files_.document(real));
        copies_[real] = {before, std::make_shared<Json>(*before)};
    }
    Json* json = copies_.at(real).after.get();
    for (const std::string& key : place.keys) {
        json = child_of(*json, key);
        if (json == nullptr) {
            return fail(files_.folder().name_of(real), ": it has no ", quote(key),
                        "; add that first");
        }
    }
    return json;
}

Step Changes::finish() const {
    Step step;
    for (const auto& [path, copy] : copies_) {
        if (*copy.before != *copy.after) {
            step[path] = {copy.before, copy.after};
        }
    }
    return step;
}

}  // namespace karst::editor
