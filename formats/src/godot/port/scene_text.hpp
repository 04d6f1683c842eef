// A scene's text, cut into pieces that can be changed one by one.
//
// Every byte of the file is in one piece, comments and line ends included. So whatever is not
// changed is written exactly as it was read.
#pragma once

#include <list>

#include "formats/src/godot/text_format.hpp"

namespace karst::formats::godot {

/// An attribute of a heading, or a property.
struct TextEntry {
    std::string name;
    std::string lead;   ///< The spaces, empty lines and comments before it.
    std::string head;   ///< Such as `radius = `.
    std::string value;  ///< In Godot's syntax.
    std::string tail;   ///< The rest of a property's line, with the line's end.
    bool is_removed = false;
};

struct TextSection {
    std::string tag;
    std::string id;  ///< Of a resource.
    std::string lead;
    std::string opening;  ///< Such as `[node`.
    std::vector<TextEntry> attributes;
    std::string closing;  ///< The `]`, and the rest of its line.
    std::vector<TextEntry> properties;
    bool is_removed = false;

    void set_attribute(std::string_view name, std::string value);
    void remove_attribute(std::string_view name);
};

/// An `ExtResource("id")` or a `SubResource("id")` in a value's text.
struct TextReference {
    std::size_t begin = 0;
    std::size_t end = 0;
    Value value;

    /// Of the section that it refers to.
    [[nodiscard]] std::string_view tag() const;
    [[nodiscard]] std::string id() const { return value.items[0].as_name(); }
};

/// In the order in which they stand. What only looks like one, inside text in quotes, is not one.
[[nodiscard]] std::vector<TextReference> references_in(std::string_view value);

// Values in Godot's syntax.
[[nodiscard]] std::string godot_string(std::string_view text);
[[nodiscard]] std::string godot_number(double number);
[[nodiscard]] std::string godot_flag(bool flag);

class SceneText {
public:
    [[nodiscard]] static Result<SceneText> parse(std::string_view bytes);

    /// The sections that were read, in their order.
    [[nodiscard]] std::vector<TextSection>& sections() { return sections_; }
    /// The resources that were added, in their order.
    [[nodiscard]] std::list<TextSection>& added() { return added_; }

    /// `tag` is "ext_resource" or "sub_resource". It is written after the others of its kind.
    TextSection& add_resource(std::string_view tag, std::string_view type, std::string id);

    /// After the section's other properties.
    void append(TextSection& section, std::string_view name, std::string value) const;

    [[nodiscard]] std::string text() const;

private:
    std::string mark_;  ///< The byte-order mark, if there is one.
    std::vector<TextSection> sections_;
    std::list<TextSection> added_;
    std::string rest_;
    std::string line_end_ = "\n";
};

}  // namespace karst::formats::godot
