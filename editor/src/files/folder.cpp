#include "editor/src/files/folder.hpp"

#include <algorithm>

#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/project.hpp"

namespace karst::editor {

namespace fs = std::filesystem;
using formats::to_text;

fs::path whole_path(const fs::path& path) {
    const fs::path absolute = os::absolute_path(path);
    return os::canonical_path(absolute.parent_path()) / absolute.filename();
}

Result<Folder> Folder::around(const fs::path& file, const fs::path& chosen) {
    const fs::path root =
        chosen.empty() ? formats::godot::project_folder({}, file).value_or(file.parent_path())
                       : os::absolute_path(chosen);
    if (os::kind_of(root) != os::PathKind::folder) {
        return fail(ErrorCode::not_found, to_text(root),
                    ": there is no such folder; make it first");
    }
    return Folder(os::canonical_path(root));
}

Result<fs::path> Folder::locate(const fs::path& path) const {
    const fs::path real = os::canonical_path(path.lexically_normal());
    bool is_inside =
        std::mismatch(root_.begin(), root_.end(), real.begin(), real.end()).first == root_.end();
    // A link is left in the path only if it leads nowhere yet, or in a circle.
    for (fs::path part = real; is_inside && part != root_; part = part.parent_path()) {
        is_inside = !os::is_link(part);
    }
    if (!is_inside) {
        return fail(ErrorCode::not_found, "it is outside the folder that is being edited; move it ",
                    "there, or open the world with a folder that holds both");
    }
    const os::PathKind kind = os::kind_of(real);
    if (kind != os::PathKind::file && kind != os::PathKind::missing) {
        return fail("it is not a file; name one");
    }
    return real;
}

Result<std::string> Folder::read(const fs::path& path) const {
    KARST_ASSIGN(const fs::path real, within(to_text(path), locate(path)));
    return formats::read_file(real);
}

Result<> Folder::write(const fs::path& path, std::string_view bytes) const {
    KARST_ASSIGN(const fs::path real, within(to_text(path), locate(path)));
    fs::path folder = root_;
    for (const fs::path& name : real.lexically_relative(root_).parent_path()) {
        KARST_TRY(formats::make_folder(folder /= name));
    }
    return formats::write_file(real, bytes);
}

std::vector<fs::path> Folder::list() const {
    constexpr std::size_t most_entries = 20'000;
    std::vector<fs::path> files;
    std::vector<fs::path> folders{root_};
    for (std::size_t next = 0;
         next < folders.size() && files.size() + folders.size() < most_entries; ++next) {
        const fs::path folder = folders[next];
        for (const std::string& name :
             os::list_folder(folder).value_or(std::vector<std::string>())) {
            const fs::path path = folder / formats::from_text(name);
            if (name.starts_with('.')) {
                continue;
            }
            if (os::kind_of(path) == os::PathKind::folder && !os::is_link(path)) {
                folders.push_back(path);
            } else if (locate(path)) {
                files.push_back(path);
            }
        }
    }
    return files;
}

std::string Folder::name_of(const fs::path& path) const {
    return to_text(path.lexically_normal().lexically_relative(root_));
}

std::string Folder::shorten(std::string message) const {
    const std::string prefix = to_text(root_) + '/';
    for (std::size_t at = message.find(prefix); at != std::string::npos;
         at = message.find(prefix, at)) {
        message.erase(at, prefix.size());
    }
    return message;
}

}  // namespace karst::editor
