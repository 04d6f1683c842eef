#include "formats/src/godot/port/porting.hpp"

#include "core/src/assert.hpp"
#include "core/src/os/paths.hpp"
#include "formats/src/files.hpp"

namespace karst::formats::godot {
namespace {

namespace fs = std::filesystem;

/// Its sections match the file's, one for one.
Result<SceneText> read_scene_text(const File& file) {
    KARST_ASSIGN(const std::string bytes, read_file(file.path));
    KARST_ASSIGN(SceneText text, within(to_text(file.path), SceneText::parse(bytes)));
    if (text.sections().size() != file.sections.size()) {
        return fail(to_text(file.path), ": Godot would not find the ends of its lines; ",
                    "save it with \"\\n\" or \"\\r\\n\" there");
    }
    return text;
}

std::string path_from_top(const fs::path& top, const fs::path& file) {
    const std::u8string path =
        os::absolute_path(file).lexically_normal().lexically_relative(top).generic_u8string();
    return "res://" + std::string(path.begin(), path.end());
}

/// With a slash at its end.
std::string folder_from_top(const fs::path& top, const fs::path& file) {
    const std::string path = path_from_top(top, file);
    return path.substr(0, path.rfind('/') + 1);
}

}  // namespace

Result<> Porting::open(const fs::path& scene) {
    KARST_ASSIGN(file_, project().open(scene));
    if (file_->sections[0].tag != "gd_scene") {
        return fail(to_text(scene), ": it is a resource and not a scene; give a .tscn file, or ",
                    "end the target's name in .json");
    }
    KARST_ASSIGN(tree_, SceneTree::read(project(), *file_));
    KARST_ASSIGN(text_, read_scene_text(*file_));
    for (const Section& section : file_->sections) {
        sections_by_properties_[&section.properties] = &section;
    }
    top_ = project_folder({}, scene).value_or(
        os::absolute_path(scene).lexically_normal().parent_path());
    if (const std::optional<fs::path> target_top = project_folder({}, target_)) {
        target_folder_ = folder_from_top(*target_top, target_);
    } else {
        target_folder_ = folder_from_top(top_, scene);
        warn(to_text(target_), concat("no folder above has a project.godot; put the new files in ",
                                      quote(target_folder_), " of the project"));
    }
    return {};
}

TextSection& Porting::edited(const Section& section) {
    KARST_ASSERT(sections_by_properties_.contains(&section.properties));
    return text_.sections()[&section - file_->sections.data()];
}

Result<const TextSection*> Porting::original(const File& file, const Section& section) {
    if (!originals_.contains(&file)) {
        KARST_ASSIGN(originals_[&file], read_scene_text(file));
    }
    return &originals_[&file].sections()[&section - file.sections.data()];
}

const Section* Porting::section_of(const SceneNode& node) const {
    // The scene's own section comes after those of the scenes that it instances.
    const auto found = sections_by_properties_.find(node.layers.back().properties);
    return found != sections_by_properties_.end() ? found->second : nullptr;
}

std::string Porting::place_of(const SceneNode& node) const {
    return concat(to_text(file_->path), ": node ", quote(node.path == "." ? node.name : node.path));
}

std::string Porting::resource_path(const fs::path& file) const {
    return path_from_top(top_, file);
}

std::string Porting::resource_path_beside_target(std::string_view name) const {
    return concat(target_folder_, name);
}

void Porting::warn(std::string_view place, std::string_view message) {
    std::string whole = concat(place, ": ", message);
    if (warned_.insert(whole).second) {
        warnings_.push_back(std::move(whole));
    }
}

}  // namespace karst::formats::godot
