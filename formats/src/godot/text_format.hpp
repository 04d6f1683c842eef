// The syntax of Godot's text resources and scenes (.tres, .tscn).
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "karst/core/result.hpp"

namespace karst::formats::godot {

struct Value {
    enum class Kind : std::uint8_t { null, number, text, list, dictionary, constructor, bytes };

    Kind kind = Kind::null;
    double number = 0;  ///< Also true and false, as 1 and 0.
    std::string text;   ///< The text, the constructor's name, or the bytes of a PackedByteArray.
    std::vector<Value> items;       ///< Of a list, a dictionary or a constructor.
    std::vector<std::string> keys;  ///< Of a dictionary: one for each item.

    /// A dictionary's entry; null if it has none. Of two with one key, the later counts.
    [[nodiscard]] const Value& operator[](std::string_view key) const;

    [[nodiscard]] bool has(std::string_view key) const;
    [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }

    /// Text as it is, or a number's digits: how ids are compared.
    [[nodiscard]] std::string as_name() const;
};

/// Where a `name = value` stands in the text that was parsed, as offsets.
struct AssignmentPlace {
    std::size_t begin = 0;
    std::size_t value = 0;
    std::size_t end = 0;
};

/// `[tag attribute=value ...]`, and the `name = value` lines after it.
struct Section {
    std::string tag;
    Value attributes{Value::Kind::dictionary};
    Value properties{Value::Kind::dictionary};
    std::string first_stray_text;  ///< With the name that it has spoilt, in quotes; or empty.

    std::size_t heading_begin = 0;
    std::size_t heading_end = 0;
    std::vector<AssignmentPlace> attribute_places;  ///< One for each attribute.
    std::vector<AssignmentPlace> property_places;
};

/// Errors give the line and column.
[[nodiscard]] Result<std::vector<Section>> parse_sections(std::string_view bytes);

/// The same without decoding or changing line ends first, so that the places are those in `text`.
[[nodiscard]] Result<std::vector<Section>> parse_sections_verbatim(std::string_view text);

}  // namespace karst::formats::godot
