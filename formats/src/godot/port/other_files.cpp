#include "formats/src/godot/port/other_files.hpp"

#include "core/src/os/paths.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/port/scripts.hpp"
#include "formats/src/godot/port/voxel_classes.hpp"

namespace karst::formats::godot {
namespace {

namespace fs = std::filesystem;

/// The name that another scene gets if it is converted as this one is.
fs::path converted_name(const Porting& porting, const fs::path& other) {
    const std::string old_stem = to_text(porting.file().path.stem());
    const std::string new_stem = to_text(porting.target().stem());
    const bool adds_ending = new_stem.starts_with(old_stem) && new_stem != old_stem;
    const std::string ending = adds_ending ? new_stem.substr(old_stem.size()) : "_karst";
    return other.parent_path() / from_text(concat(to_text(other.stem()), ending, ".tscn"));
}

/// The first class of godot_voxel that a file has or loads; or empty.
std::string first_voxel_type(const File& file) {
    for (const Section& section : file.sections) {
        if (is_voxel_type(section.attributes["type"].text)) {
            return section.attributes["type"].text;
        }
    }
    return {};
}

Result<fs::path> path_of_external(Project& project, const File& file, const Section& section) {
    return project.locate(file, section.attributes["path"].text, section.attributes["uid"].text);
}

/// Walks from the new scene through all text files that it loads, or that its scripts name.
class DependencyWalk {
public:
    explicit DependencyWalk(Porting& porting)
        : porting_(porting),
          seen_{identity_of(porting.file().path), identity_of(porting.target())} {}

    void walk(const File& scene) {
        follow(scene);
        while (!waiting_.empty()) {
            const fs::path path = std::move(waiting_.front());
            waiting_.pop_front();
            visit(path);
        }
    }

private:
    void add(const fs::path& path) {
        if (!porting_.resource_path(path).starts_with("res://addons/karst/") &&
            seen_.insert(identity_of(path)).second) {
            waiting_.push_back(path);
        }
    }

    /// As the user would name it in a command.
    [[nodiscard]] static std::string shown(const fs::path& path) {
        const fs::path whole = os::absolute_path(path).lexically_normal();
        const std::string from_here = to_text(whole.lexically_proximate(fs::current_path()));
        return from_here.starts_with("..") ? to_text(whole) : from_here;
    }

    void follow(const File& file) {
        for (const Section& section : file.sections) {
            if (section.tag == "ext_resource") {
                if (const Result<fs::path> path =
                        path_of_external(porting_.project(), file, section)) {
                    add(*path);
                }
            } else if (section.properties.has("script/source")) {
                check_script(file.path,
                             concat(shown(file.path), ": built-in script ",
                                    quote(section.attributes["id"].as_name())),
                             section.properties["script/source"].text);
            }
        }
    }

    void check_script(const fs::path& path, const std::string& place, const std::string& code) {
        const ScriptScan scan = scan_script(code, extension_of(path) == ".cs");
        for (const ClassUse& use : scan.classes) {
            porting_.warn(place, advice_for(use));
        }
        for (const std::string& name : scan.files) {
            // It may be only a part of a path, which the script puts together.
            const Result<fs::path> named = porting_.project().locate(File{path}, name);
            if (named && porting_.project().source().exists(*named)) {
                add(*named);
            }
        }
    }

    void visit(const fs::path& path) {
        const std::string extension = extension_of(path);
        if (extension == ".gd" || extension == ".cs") {
            if (const Result<std::string> code = read_file(path)) {
                check_script(path, shown(path), *code);
            } else {
                warn_of_unread(code.error());
            }
        } else if (extension == ".tscn" || extension == ".tres" || extension == ".scn") {
            if (const Result<const File*> file = porting_.project().open(path)) {
                visit_text_resource(**file);
            } else {
                warn_of_unread(file.error());
            }
        }
    }

    void warn_of_unread(const Error& error) {
        porting_.warn("not checked for godot_voxel's classes", error.message);
    }

    void visit_text_resource(const File& file) {
        const std::string type = printable(first_voxel_type(file));
        if (needs_converting(porting_.project(), file.path)) {
            const fs::path converted = converted_name(porting_, file.path);
            porting_.warn(
                shown(file.path),
                porting_.project().source().exists(converted)
                    ? concat("it needs godot_voxel; load ", shown(converted), " in its place")
                    : concat(type.empty() ? "it uses a scene that needs godot_voxel"
                                          : "it has a " + type,
                             "; convert it with: karst import \"", shown(file.path), "\" -o \"",
                             shown(converted), "\", and then this scene again"));
        } else if (!type.empty()) {
            porting_.warn(shown(file.path),
                          concat("it has a ", type, ", so it will not load without godot_voxel; ",
                                 "replace it in Godot"));
            return;
        }
        follow(file);
    }

    Porting& porting_;
    std::set<fs::path> seen_;
    std::deque<fs::path> waiting_;
};

}  // namespace

bool needs_converting(Project& project, const fs::path& scene) {
    std::set<const File*> seen;
    for (std::vector<fs::path> paths{scene}; !paths.empty();) {
        const fs::path path = std::move(paths.back());
        paths.pop_back();
        const File* const file =
            extension_of(path) == ".tscn" ? project.open(path).value_or(nullptr) : nullptr;
        if (file == nullptr || !seen.insert(file).second) {
            continue;
        }
        if (!first_voxel_type(*file).empty()) {
            return true;
        }
        for (const auto& [id, section] : file->external) {
            paths.push_back(path_of_external(project, *file, *section).value_or(fs::path()));
        }
    }
    return false;
}

void redirect_external_resources(Porting& porting) {
    const File& file = porting.file();
    const bool changes_folder = identity_of(os::absolute_path(file.path)).parent_path() !=
                                identity_of(os::absolute_path(porting.target())).parent_path();
    for (const Section& section : file.sections) {
        if (section.tag != "ext_resource") {
            continue;
        }
        const Result<fs::path> path = path_of_external(porting.project(), file, section);
        if (!path) {
            continue;
        }
        TextSection& text = porting.edited(section);
        const fs::path converted = converted_name(porting, *path);
        if (needs_converting(porting.project(), *path) &&
            porting.project().open(converted).has_value()) {
            text.remove_attribute("uid");
            text.set_attribute("path", godot_string(porting.resource_path(converted)));
            porting.warn(to_text(porting.target()),
                         concat("it uses ", quote(porting.resource_path(converted)),
                                " in place of ", quote(porting.resource_path(*path))));
        } else if (changes_folder &&
                   section.attributes["path"].text.find("://") == std::string::npos) {
            text.set_attribute("path", godot_string(porting.resource_path(*path)));
        }
    }
}

void warn_of_other_files(Porting& porting, std::string_view new_scene) {
    // Its paths mean what they would in the old scene's place.
    const File scene{porting.file().path,
                     parse_sections(new_scene).value_or(std::vector<Section>())};
    DependencyWalk(porting).walk(scene);
}

}  // namespace karst::formats::godot
