// Reaching into a JSON document to change it.
#pragma once

#include <filesystem>

#include "graph/src/document/json.hpp"

namespace karst::editor {

using graph::Json;
using graph::JsonArray;
using graph::JsonMember;
using graph::JsonObject;

/// A value in a file. A key in a list is an index.
struct Place {
    std::filesystem::path file;
    std::vector<std::string> keys;

    [[nodiscard]] Place operator/(std::string key) const;
};

/// With exactly this key, or else with it in another letter case, as the readers take it. Null if
/// there is none.
[[nodiscard]] const Json* child_of(const Json& json, std::string_view key);
[[nodiscard]] Json* child_of(Json& json, std::string_view key);

/// Empty unless `json[key]` is an object.
[[nodiscard]] std::span<const JsonMember> members_in(const Json& json, std::string_view key);

/// `json[key]`, which is added as an empty object if it is missing. Fails if either is no object.
[[nodiscard]] Result<Json*> object_in(Json& json, std::string_view key);

/// These take the key exactly, and do nothing unless `json` is an object.
void set_member(Json& json, const std::string& key, Json value);
void erase_member(Json& json, std::string_view key);
void rename_member(Json& json, std::string_view key, const std::string& new_key);

/// Removes `json[key]` if it is an empty object or list.
void erase_if_empty(Json& json, std::string_view key);

}  // namespace karst::editor
