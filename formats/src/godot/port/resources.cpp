#include "formats/src/godot/port/resources.hpp"

#include "formats/src/files.hpp"
#include "formats/src/godot/port/voxel_classes.hpp"

namespace karst::formats::godot {
namespace {

constexpr std::size_t max_resource_depth = 64;

/// The section of `file` that a reference names, or null.
const Section* section_named(const File& file, const Value& reference) {
    const bool is_inner = reference.text == "SubResource";
    if (!reference.is(Value::Kind::constructor) || reference.items.size() != 1 ||
        (!is_inner && reference.text != "ExtResource")) {
        return nullptr;
    }
    const auto& by_id = is_inner ? file.inner : file.external;
    const auto found = by_id.find(reference.items[0].as_name());
    return found != by_id.end() ? found->second : nullptr;
}

bool is_voxel_resource(const Section* section) {
    return section != nullptr && section->tag.ends_with("_resource") &&
           is_voxel_type(section->attributes["type"].text);
}

std::vector<TextReference> references_of(const TextSection& section) {
    std::vector<TextReference> all;
    for (const std::vector<TextEntry>* const entries : {&section.attributes, &section.properties}) {
        for (const TextEntry& entry : *entries) {
            if (!entry.is_removed) {
                const std::vector<TextReference> found = references_in(entry.value);
                all.insert(all.end(), found.begin(), found.end());
            }
        }
    }
    return all;
}

}  // namespace

PortedResources::PortedResources(Porting& porting) : porting_(porting) {
    for (const TextSection& section : porting.text().sections()) {
        ids_.insert(section.id);
    }
    for (const Section& section : porting.file().sections) {
        if (section.tag == "ext_resource" && !is_voxel_resource(&section)) {
            externals_[section.attributes["path"].text] =
                concat("ExtResource(", godot_string(section.attributes["id"].as_name()), ')');
        }
    }
}

std::string PortedResources::new_id() {
    for (std::size_t number = porting_.text().added().size() + 1;; ++number) {
        if (std::string id = concat("karst_", number); ids_.insert(id).second) {
            return id;
        }
    }
}

std::string PortedResources::external(std::string_view type, const std::string& path,
                                      const std::string& uid) {
    std::string& reference = externals_[path];
    if (reference.empty()) {
        TextSection& section = porting_.text().add_resource("ext_resource", type, new_id());
        if (!uid.empty()) {
            section.set_attribute("uid", godot_string(uid));
        }
        section.set_attribute("path", godot_string(path));
        section.set_attribute("id", godot_string(section.id));
        reference = concat("ExtResource(", godot_string(section.id), ')');
    }
    return reference;
}

std::string PortedResources::inner(std::string_view type, const NewProperties& properties) {
    TextSection& section = porting_.text().add_resource("sub_resource", type, new_id());
    section.set_attribute("id", godot_string(section.id));
    for (const NewProperty& property : properties) {
        porting_.text().append(section, property.name, property.value);
    }
    return concat("SubResource(", godot_string(section.id), ')');
}

std::string PortedResources::addon_script(std::string_view name) {
    return external("Script", concat("res://addons/karst/", name), {});
}

std::string PortedResources::add(std::string_view script, const NewProperties& properties) {
    NewProperties all{{"script", addon_script(script)}};
    all.insert(all.end(), properties.begin(), properties.end());
    return inner("Resource", all);
}

Result<std::string> PortedResources::carry(const File& file, const Value& reference) {
    const Section* const named = section_named(file, reference);
    if (named == nullptr) {
        return fail("the resource is missing; assign it in Godot's inspector");
    }
    if (&file == &porting_.file() && !is_voxel_resource(named)) {
        return concat(reference.text, '(', godot_string(reference.items[0].as_name()), ')');
    }
    // This error stands for the resource until it is done, so a cycle ends in it.
    const auto [known, is_new] = carried_.try_emplace(
        named, fail("it holds itself, or resources more than ", max_resource_depth, " deep"));
    if (is_new && depth_ < max_resource_depth) {
        ++depth_;
        known->second = carry_anew(file, reference, *named);
        --depth_;
    }
    return known->second;
}

Result<std::string> PortedResources::carry_anew(const File& file, const Value& reference,
                                                const Section& named) {
    const Value& attributes = named.attributes;
    if (named.tag == "ext_resource" && !is_voxel_resource(&named)) {
        KARST_ASSIGN(
            const std::filesystem::path path,
            porting_.project().locate(file, attributes["path"].text, attributes["uid"].text));
        return external(attributes["type"].text, porting_.resource_path(path),
                        attributes["uid"].text);
    }
    KARST_ASSIGN(const Resource resource, porting_.project().dereference(file, reference));
    if (resource.section != nullptr && resource.type == "VoxelMeshSDF") {
        return convert_mesh_sdf(resource);
    }
    if (resource.section != nullptr && resource.type == "VoxelGeneratorScript") {
        return copy(resource, "Resource");
    }
    if (resource.section == nullptr || is_voxel_type(resource.type)) {
        return fail("it is a ", printable(resource.type));
    }
    return copy(resource, resource.type);
}

Result<std::string> PortedResources::carry_within(const File& file, std::string value) {
    const std::vector<TextReference> references = references_in(value);
    // From the back, so that the places of the others stay right.
    for (auto found = references.rbegin(); found != references.rend(); ++found) {
        KARST_ASSIGN(const std::string carried, carry(file, found->value));
        value.replace(found->begin, found->end - found->begin, carried);
    }
    return value;
}

Result<std::string> PortedResources::copy(const Resource& resource, std::string_view type) {
    KARST_ASSIGN(const TextSection* const text,
                 porting_.original(*resource.file, *resource.section));
    NewProperties properties;
    for (const TextEntry& entry : text->properties) {
        if (const Result<std::string> value = carry_within(*resource.file, entry.value)) {
            // The name as it was written, which may be in quotes.
            const std::string_view head = entry.head;
            properties.push_back({std::string(trim(head.substr(0, head.rfind('=')))), *value});
        } else {
            porting_.warn(
                to_text(resource.path),
                concat(quote(entry.name), " is not carried over: ", value.error().message));
        }
    }
    return inner(type, properties);
}

Result<std::string> PortedResources::convert_mesh_sdf(const Resource& resource) {
    Object baked(resource);
    KARST_ASSIGN(const std::string mesh,
                 within("its mesh", carry(*resource.file, baked.take("mesh"))));
    const int resolution = baked.whole("cell_count", 64, 8, 256);
    // Karst bakes the mesh itself, and always exactly.
    baked.skip(
        {"_data", "bake_mode", "partition_subdiv", "margin_ratio", "boundary_sign_fix_enabled"});
    for (const std::string& key : baked.unread_keys()) {
        porting_.warn(to_text(resource.path),
                      concat(quote(key), " of a VoxelMeshSDF is not carried over"));
    }
    return add("resources/karst_mesh_sdf.gd", {{"mesh", mesh}, {"resolution", concat(resolution)}});
}

void PortedResources::free_of_voxel_resources(const Section& section) {
    const File& file = porting_.file();
    const bool is_node = section.tag == "node";
    for (TextEntry& entry : porting_.edited(section).properties) {
        const std::vector<TextReference> references = references_in(entry.value);
        const auto voxel =
            std::find_if(references.begin(), references.end(), [&](const TextReference& reference) {
                return is_voxel_resource(section_named(file, reference.value));
            });
        if (entry.is_removed || voxel == references.end()) {
            continue;
        }
        // A resource may use only those before it, and new ones come last.
        const Result<std::string> value =
            is_node ? carry_within(file, entry.value)
                    : fail("it is a ",
                           printable(section_named(file, voxel->value)->attributes["type"].text));
        if (value) {
            entry.value = *value;
            continue;
        }
        entry.is_removed = true;
        porting_.warn(concat(to_text(file.path), is_node ? ": node " : ": resource ",
                             quote(section.attributes[is_node ? "name" : "id"].as_name())),
                      concat(quote(entry.name), " is not carried over: ", value.error().message));
    }
}

/// It marks what can be reached from the nodes, and removes the rest.
void PortedResources::remove_unused() {
    const File& file = porting_.file();
    std::set<Key> had_a_user;
    std::multimap<Key, const Section*> old_resources;
    for (const Section& section : file.sections) {
        const Result<const TextSection*> text = porting_.original(file, section);
        for (const TextReference& reference :
             references_of(*text.value_or(&porting_.edited(section)))) {
            had_a_user.emplace(reference.tag(), reference.id());
        }
        old_resources.emplace(Key(section.tag, porting_.edited(section).id), &section);
    }

    std::set<Key> used;
    std::vector<const TextSection*> to_follow;
    const auto keep = [&](const Section& section) {
        free_of_voxel_resources(section);
        to_follow.push_back(&porting_.edited(section));
    };
    // A resource that nothing used before is none of our business, and stays too.
    for (const Section& section : file.sections) {
        const Key key(section.tag, porting_.edited(section).id);
        if (!had_a_user.contains(key) && !is_voxel_resource(&section)) {
            used.insert(key);
            keep(section);
        }
    }
    std::map<Key, const TextSection*> new_resources;
    for (const TextSection& section : porting_.text().added()) {
        new_resources[{section.tag, section.id}] = &section;
    }
    while (!to_follow.empty()) {
        const TextSection* const user = to_follow.back();
        to_follow.pop_back();
        for (const TextReference& reference : references_of(*user)) {
            const Key key(reference.tag(), reference.id());
            if (!used.insert(key).second) {
                continue;
            }
            for (auto [old, end] = old_resources.equal_range(key); old != end; ++old) {
                keep(*old->second);
            }
            if (new_resources.contains(key)) {
                to_follow.push_back(new_resources[key]);
            }
        }
    }

    for (TextSection& section : porting_.text().sections()) {
        section.is_removed = !used.contains({section.tag, section.id});
    }
    for (TextSection& section : porting_.text().added()) {
        section.is_removed = !used.contains({section.tag, section.id});
    }
}

}  // namespace karst::formats::godot
