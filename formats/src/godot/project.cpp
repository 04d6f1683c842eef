#include "formats/src/godot/project.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/src/os/paths.hpp"
#include "formats/src/files.hpp"

namespace karst::formats::godot {
namespace {

namespace fs = std::filesystem;
using Kind = Value::Kind;

bool is_plain_number(const Value& value) {
    return value.is(Kind::number) && std::abs(value.number) <= 3e38;
}

Result<> check_heading(const std::vector<Section>& sections) {
    if (sections.empty() || (sections[0].tag != "gd_resource" && sections[0].tag != "gd_scene")) {
        return fail("it does not start with [gd_resource or [gd_scene; give a Godot text resource");
    }
    return {};
}

constexpr std::string_view project_scheme = "res://";

}  // namespace

std::optional<fs::path> project_folder(const FileSource& source, const fs::path& file) {
    if (to_text(file).starts_with(project_scheme)) {
        return from_text(project_scheme);  // A host's names for its files.
    }
    const fs::path start = source.is_the_systems() ? os::absolute_path(file) : file;
    for (fs::path folder = start.lexically_normal(); folder.has_relative_path();) {
        folder = folder.parent_path();
        if (source.exists(folder / "project.godot")) {
            return folder;
        }
    }
    return std::nullopt;
}

void Properties::refuse(std::string_view name, std::string_view remedy) {
    if (result_) {
        const std::string value = dictionary_[name].as_name();
        result_ =
            fail(quote(name), " cannot be ", value.empty() ? "this" : quote(value), "; ", remedy);
    }
}

void Properties::read(std::string_view name, float& number) {
    const Value& value = dictionary_[name];
    if (is_plain_number(value)) {
        number = static_cast<float>(value.number);
    } else if (!value.is(Kind::null)) {
        refuse(name, "use a finite number");
    }
}

void Properties::read(std::string_view name, int& number) {
    const Value& value = dictionary_[name];
    if (is_plain_number(value) && std::abs(value.number) < 9e15 &&
        value.number == std::floor(value.number)) {
        // Godot's integers have 64 bits, and its noise takes the low 32 of a seed.
        number = static_cast<int>(static_cast<long long>(value.number));
    } else if (!value.is(Kind::null)) {
        refuse(name, "use a whole number");
    }
}

void Properties::read(std::string_view name, bool& flag) {
    int number = flag ? 1 : 0;
    read(name, number);
    flag = number != 0;
}

void Properties::read(std::string_view name, glm::vec2& vector) {
    std::array numbers{vector.x, vector.y};
    read_numbers(name, numbers);
    vector = {numbers[0], numbers[1]};
}

void Properties::read(std::string_view name, Vec3& vector) {
    std::array numbers{vector.x, vector.y, vector.z};
    read_numbers(name, numbers);
    vector = {numbers[0], numbers[1], numbers[2]};
}

void Properties::read_numbers(std::string_view name, std::span<float> numbers) {
    const Value& value = dictionary_[name];
    if (value.items.size() == numbers.size() &&
        std::all_of(value.items.begin(), value.items.end(), is_plain_number)) {
        std::transform(value.items.begin(), value.items.end(), numbers.begin(),
                       [](const Value& item) { return static_cast<float>(item.number); });
    } else if (!value.is(Kind::null)) {
        refuse(name, concat("use a vector of ", numbers.size(), " finite numbers"));
    }
}

int Properties::read_index(std::string_view name, std::size_t count) {
    int index = -1;
    read(name, index);
    if (!dictionary_[name].is(Kind::null) && static_cast<std::size_t>(index) >= count) {
        refuse(name, concat("use 0 to ", count - 1));
        return -1;
    }
    return index;
}

const Value& Resource::properties() const {
    static const Value none;
    return section != nullptr ? section->properties : none;
}

Result<const File*> Project::open(const fs::path& path) {
    std::unique_ptr<File>& known = files_[source_.identity_of(path)];
    if (known != nullptr) {
        return known.get();
    }
    KARST_ASSIGN(const std::string bytes, source_.read(path));
    auto file = std::make_unique<File>(File{path});
    KARST_ASSIGN(file->sections, within(to_text(path), parse_sections(bytes)));
    KARST_TRY(within(to_text(path), check_heading(file->sections)));
    for (const Section& section : file->sections) {
        if (!section.first_stray_text.empty()) {
            stray_texts_.push_back(concat(to_text(path), ": Godot reads ", section.first_stray_text,
                                          " as one name, so that property is not set; start a "
                                          "comment with \";\""));
        }
        if (section.tag == "sub_resource" || section.tag == "ext_resource") {
            auto& by_id = section.tag == "sub_resource" ? file->inner : file->external;
            by_id[section.attributes["id"].as_name()] = &section;
        }
    }
    known = std::move(file);
    return known.get();
}

bool Project::has_opened(const fs::path& path) const {
    return files_.contains(source_.identity_of(path));
}

Result<fs::path> Project::locate(const File& file, std::string_view path, std::string_view uid) {
    if (path.starts_with("uid://")) {
        uid = std::exchange(path, {});
    }
    const fs::path own_folder = file.path.parent_path();
    const std::optional<fs::path> project = project_folder(source_, file.path);
    const bool is_in_project = path.starts_with(project_scheme);
    const fs::path named = is_in_project ? resolve_path(project.value_or(own_folder),
                                                        path.substr(project_scheme.size()))
                                         : resolve_path(own_folder, path);
    // As in Godot, the id counts first: it follows a file that has been moved.
    if (!uid.empty() && project && source_.is_the_systems() && uid_of(named) != uid) {
        const UidIndex& index = uid_indexes_.try_emplace(*project, *project).first->second;
        if (const std::optional<fs::path> found = index.find(uid)) {
            return *found;
        }
    }
    if (path.empty()) {
        return fail(ErrorCode::not_found, "no file of the project has the id ", quote(uid),
                    "; keep the file in its Godot project, or save it again from Godot");
    }
    if (is_in_project && !project && !source_.exists(named)) {
        return fail(ErrorCode::not_found, "cannot find ", quote(path),
                    ", since no folder above has a project.godot; ",
                    "keep the file in its Godot project, or put an empty project.godot at the top");
    }
    return named;
}

Result<Resource> Project::main_resource(const File& file) {
    for (const Section& section : file.sections) {
        if (section.tag == "resource") {
            const std::string& type = file.sections[0].attributes["type"].text;
            return Resource{&file, &section, file.path, type, to_text(file.path)};
        }
    }
    return fail(to_text(file.path), ": it has no [resource] section; save it again from Godot");
}

Result<Resource> Project::dereference(const File& file, const Value& reference) {
    if (reference.is(Kind::constructor) && reference.text == "Resource" &&
        !reference.items.empty()) {
        // By its path, its id, or both.
        KARST_ASSIGN(const fs::path path,
                     locate(file, reference.items.back().text,
                            reference.items.size() > 1 ? reference.items[0].text : ""));
        return resource_at(path, "");
    }
    const bool is_inner = reference.text == "SubResource";
    if (!reference.is(Kind::constructor) || (!is_inner && reference.text != "ExtResource") ||
        reference.items.size() != 1) {
        return fail("the resource is missing; assign one in Godot's inspector");
    }
    const std::string id = reference.items[0].as_name();
    const auto& by_id = is_inner ? file.inner : file.external;
    const auto found = by_id.find(id);
    if (found == by_id.end()) {
        return fail(reference.text, ' ', quote(id),
                    " is missing from the file; assign the resource again in Godot's inspector");
    }
    const Value& attributes = found->second->attributes;
    if (is_inner) {
        return Resource{&file, found->second, file.path, attributes["type"].text, id};
    }
    KARST_ASSIGN(const fs::path path,
                 locate(file, attributes["path"].text, attributes["uid"].text));
    return resource_at(path, attributes["type"].text);
}

Result<Resource> Project::resource_at(const fs::path& path, const std::string& type) {
    if (extension_of(path) != ".tres" && extension_of(path) != ".res") {
        return Resource{.path = path, .type = type, .name = to_text(path)};
    }
    KARST_ASSIGN(const File* const other, open(path));
    return main_resource(*other);
}

Result<Resource> Project::follow(const File& file, const Value& dictionary, std::string_view key,
                                 std::initializer_list<std::string_view> types) {
    KARST_ASSIGN(Resource resource, within(quote(key), dereference(file, dictionary[key])));
    const bool fits = resource.section != nullptr &&
                      std::find(types.begin(), types.end(), resource.type) != types.end();
    if (resource.type == "OpenSimplexNoise") {
        return fail(quote(key),
                    ": it is Godot 3's OpenSimplexNoise, whose values Godot 4 and Karst ",
                    "do not have; assign a FastNoiseLite");
    }
    if (types.size() > 0 && !fits) {
        return fail(quote(key), ": type mismatch: it is a ", quote(resource.type), "; assign a ",
                    *types.begin());
    }
    return resource;
}

}  // namespace karst::formats::godot
