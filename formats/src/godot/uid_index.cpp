#include "formats/src/godot/uid_index.hpp"

#include <algorithm>

#include "core/src/os/paths.hpp"
#include "formats/src/files.hpp"

namespace karst::formats::godot {
namespace {

namespace fs = std::filesystem;

/// A scene can be megabytes long, and its id is in its first line.
std::string start_of(const fs::path& path) {
    return read_start(path, 1024);
}

std::string first_uid_in(std::string_view text) {
    const std::size_t start = text.find("uid://");
    if (start == std::string_view::npos) {
        return {};
    }
    return std::string(text.substr(start, text.find_first_of("\" \t\r\n", start) - start));
}

}  // namespace

std::string uid_of(const fs::path& file) {
    if (os::kind_of(file) != os::PathKind::file) {
        return {};
    }
    if (extension_of(file) == ".tres" || extension_of(file) == ".tscn") {
        const std::string start = start_of(file);
        return first_uid_in(std::string_view(start).substr(0, start.find(']')));
    }
    return first_uid_in(start_of(fs::path(file) += ".import") + start_of(fs::path(file) += ".uid"));
}

void UidIndex::add_folder(const fs::path& folder) {
    std::vector<std::string> names = os::list_folder(folder).value_or(std::vector<std::string>());
    if (std::find(names.begin(), names.end(), ".gdignore") != names.end()) {
        return;
    }
    std::sort(names.begin(), names.end());
    for (const std::string& name : names) {
        const fs::path path = folder / from_text(name);
        if (name.starts_with('.')) {
            continue;
        }
        // A link to a folder could lead round in a circle.
        if (os::kind_of(path) == os::PathKind::folder && !os::is_link(path)) {
            add_folder(path);
        } else if (std::string uid = uid_of(path); !uid.empty()) {
            files_.emplace(std::move(uid), path);
        }
    }
}

std::optional<fs::path> UidIndex::find(std::string_view uid) const {
    const auto found = files_.find(uid);
    return found != files_.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace karst::formats::godot
