#include "editor/src/files/json_places.hpp"

#include <algorithm>
#include <utility>

#include "core/src/fail.hpp"

namespace karst::editor {
namespace {

JsonMember* exact_member(Json& json, std::string_view key) {
    auto* const object = std::get_if<JsonObject>(&json.value);
    if (object == nullptr) {
        return nullptr;
    }
    const auto found = std::find_if(object->begin(), object->end(),
                                    [&](const JsonMember& member) { return member.key == key; });
    return found != object->end() ? &*found : nullptr;
}

}  // namespace

Place Place::operator/(std::string key) const {
    Place inner = *this;
    inner.keys.push_back(std::move(key));
    return inner;
}

const Json* child_of(const Json& json, std::string_view key) {
    if (const auto* const list = json.as<JsonArray>()) {
        std::size_t index = 0;
        const auto [end, error] = std::from_chars(key.data(), key.data() + key.size(), index);
        const bool is_index = error == std::errc() && end == key.data() + key.size();
        return is_index && index < list->size() ? &(*list)[index] : nullptr;
    }
    if (const auto* const object = json.as<JsonObject>()) {
        for (const JsonMember& member : *object) {
            if (member.key == key) {
                return &member.value;
            }
        }
    }
    return json.find(key);
}

Json* child_of(Json& json, std::string_view key) {
    return const_cast<Json*>(child_of(std::as_const(json), key));
}

std::span<const JsonMember> members_in(const Json& json, std::string_view key) {
    const Json* const section = json.find(key);
    const auto* const object = section != nullptr ? section->as<JsonObject>() : nullptr;
    return object != nullptr ? std::span(*object) : std::span<const JsonMember>();
}

Result<Json*> object_in(Json& json, std::string_view key) {
    if (child_of(json, key) == nullptr) {
        set_member(json, std::string(key), {JsonObject()});
    }
    Json* const child = child_of(json, key);
    if (child == nullptr || child->as<JsonObject>() == nullptr) {
        return fail(quote(key), " is not an object in the file; mend that in a text editor");
    }
    return child;
}

void set_member(Json& json, const std::string& key, Json value) {
    if (JsonMember* const member = exact_member(json, key)) {
        member->value = std::move(value);
    } else if (auto* const object = std::get_if<JsonObject>(&json.value)) {
        object->push_back({key, std::move(value)});
    }
}

void erase_member(Json& json, std::string_view key) {
    if (const JsonMember* const member = exact_member(json, key)) {
        auto& object = std::get<JsonObject>(json.value);
        object.erase(object.begin() + (member - object.data()));
    }
}

void rename_member(Json& json, std::string_view key, const std::string& new_key) {
    if (JsonMember* const member = exact_member(json, key)) {
        member->key = new_key;
    }
}

void erase_if_empty(Json& json, std::string_view key) {
    if (auto* const object = std::get_if<JsonObject>(&json.value)) {
        std::erase_if(*object, [&](const JsonMember& member) {
            return same_name(member.key, key) &&
                   (member.value == Json{JsonObject()} || member.value == Json{JsonArray()});
        });
    }
}

}  // namespace karst::editor
