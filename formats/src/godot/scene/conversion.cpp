#include "formats/src/godot/scene/conversion.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/src/files.hpp"

namespace karst::formats::godot {
namespace {

/// These serve Godot's editor alone.
bool is_for_the_editor(std::string_view key) {
    constexpr std::array<std::string_view, 7> whole{
        "resource_name",      "resource_local_to_scene", "unique_name_in_owner",
        "editor_description", "run_stream_in_editor",    "__meta__",
        "_selected_item"};
    return key.starts_with("debug_") || key.starts_with("metadata/_") ||
           std::find(whole.begin(), whole.end(), key) != whole.end();
}

}  // namespace

Object::Object(const Resource& resource)
    : node_{.name = resource.name,
            .type = resource.type,
            .layers = {{resource.file, &resource.properties()}}},
      resource_(resource) {}

std::vector<std::string> Object::keys() const {
    std::set<std::string> all;
    for (const PropertyLayer& layer : node_.layers) {
        all.insert(layer.properties->keys.begin(), layer.properties->keys.end());
    }
    return {all.begin(), all.end()};
}

const Value& Object::take(std::string_view key) {
    read_.emplace(key);
    return node_[key];
}

double Object::number(std::string_view key, double fallback) {
    const Value& value = node_[key];
    return value.is(Value::Kind::number) && std::isfinite(value.number) ? take(key).number
                                                                        : fallback;
}

int Object::whole(std::string_view key, int fallback, int least, int most) {
    return static_cast<int>(std::clamp<double>(number(key, fallback), least, most));
}

std::string Object::text(std::string_view key) {
    return node_[key].is(Value::Kind::text) ? take(key).text : std::string();
}

void Object::skip(std::initializer_list<std::string_view> keys) {
    for (const std::string_view key : keys) {
        take(key);
    }
}

std::vector<std::string> Object::unread_keys() const {
    std::vector<std::string> unread = keys();
    std::erase_if(unread, [&](const std::string& key) {
        return read_.contains(key) || is_for_the_editor(key) || !has(key);
    });
    return unread;
}

std::optional<std::vector<double>> Object::numbers_of(const Value& value, std::size_t count) {
    std::vector<double> numbers;
    for (const Value& item : value.items) {
        if (item.is(Value::Kind::number) && std::isfinite(item.number)) {
            numbers.push_back(item.number);
        }
    }
    const bool fits = numbers.size() == count && value.items.size() == count;
    return fits ? std::optional(numbers) : std::nullopt;
}

Object* Conversion::follow(Object& holder, std::string_view key) {
    return follow(holder, key, holder.take(key));
}

Object* Conversion::follow(Object& holder, std::string_view key, const Value& item) {
    if (item.is(Value::Kind::null)) {
        return nullptr;
    }
    const Result<Resource> resource = project().dereference(*holder.layer_with(key).file, item);
    if (!resource) {
        leave_out(holder.type(), concat(key, " (", resource.error().message, ')'));
        return nullptr;
    }
    Object*& known =
        resources_[{project().source().identity_of(resource->path), resource->section}];
    if (known == nullptr) {
        known = &objects_.emplace_back(*resource);
    }
    return known;
}

void Conversion::leave_out(const std::string& owner, const std::string& what) {
    omissions_[owner.empty() ? "Resource" : owner].insert(what);
}

std::string Conversion::add_asset(std::string_view name, std::string_view extension,
                                  std::string bytes) {
    const std::size_t hash = std::hash<std::string>()(bytes);
    for (auto [same, end] = assets_by_hash_.equal_range(hash); same != end; ++same) {
        if (assets_.at(same->second) == bytes) {
            return same->second;
        }
    }
    std::string path = concat(asset_folder_, '/', asset_names_.claim(plain_name(name)), extension);
    assets_[path] = std::move(bytes);
    assets_by_hash_.emplace(hash, path);
    return path;
}

std::string Conversion::list_omissions() {
    for (const Object& object : objects_) {
        for (const std::string& key : object.unread_keys()) {
            leave_out(object.type(), printable(key));
        }
    }
    std::string list;
    for (const auto& [owner, things] : omissions_) {
        list += concat(list.empty() ? "" : "; ", printable(owner));
        std::string_view separator = ": ";
        for (const std::string& thing : things) {
            list += concat(std::exchange(separator, ", "), thing);
        }
    }
    return list;
}

std::string plain_name(std::string_view name) {
    constexpr std::size_t longest = 60;
    std::string plain(name.substr(0, longest));
    for (char& letter : plain) {
        const bool is_plain = (letter >= 'a' && letter <= 'z') ||
                              (letter >= 'A' && letter <= 'Z') || (letter >= '0' && letter <= '9');
        letter = is_plain ? letter : '_';
    }
    const bool starts_badly = plain.empty() || (plain[0] >= '0' && plain[0] <= '9');
    return starts_badly ? '_' + plain : plain;
}

}  // namespace karst::formats::godot
