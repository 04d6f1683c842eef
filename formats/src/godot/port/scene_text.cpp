#include "formats/src/godot/port/scene_text.hpp"

#include <algorithm>

#include "core/src/encoding.hpp"
#include "core/src/fail.hpp"

namespace karst::formats::godot {
namespace {

/// Hands out a text from front to back.
class TextCutter {
public:
    explicit TextCutter(std::string_view text) : text_(text) {}

    std::string up_to(std::size_t end) {
        const std::size_t begin = std::exchange(at_, end);
        return std::string(text_.substr(begin, end - begin));
    }

    /// Empty if more than a comment is left on the line.
    std::string rest_of_line() {
        const std::size_t next = std::min(text_.find_first_not_of(" \t\r", at_), text_.size());
        if (next < text_.size() && text_[next] != ';' && text_[next] != '\n') {
            return {};
        }
        return up_to(std::min(text_.find('\n', next), text_.size() - 1) + 1);
    }

    TextEntry entry(const std::string& name, const AssignmentPlace& place) {
        TextEntry cut{.name = name};
        cut.lead = up_to(place.begin);
        cut.head = up_to(place.value);
        cut.value = up_to(place.end);
        return cut;
    }

    TextSection section(const Section& parsed) {
        TextSection cut{.tag = parsed.tag, .id = parsed.attributes["id"].as_name()};
        cut.lead = up_to(parsed.heading_begin);
        cut.opening = up_to(text_.find(parsed.tag, at_) + parsed.tag.size());
        for (std::size_t i = 0; i < parsed.attribute_places.size(); ++i) {
            cut.attributes.push_back(entry(parsed.attributes.keys[i], parsed.attribute_places[i]));
        }
        cut.closing = up_to(parsed.heading_end);
        cut.closing += rest_of_line();
        for (std::size_t i = 0; i < parsed.property_places.size(); ++i) {
            cut.properties.push_back(entry(parsed.properties.keys[i], parsed.property_places[i]));
            cut.properties.back().tail = rest_of_line();
        }
        return cut;
    }

private:
    std::string_view text_;
    std::size_t at_ = 0;
};

/// A comment stays when what stands below it goes.
void write_lead(const std::string& lead, bool is_removed, std::string& text) {
    if (!is_removed || !trim(lead).empty()) {
        text += lead;
    }
}

void write_entries(const std::vector<TextEntry>& entries, bool are_removed, std::string& text) {
    for (const TextEntry& entry : entries) {
        write_lead(entry.lead, are_removed || entry.is_removed, text);
        if (!are_removed && !entry.is_removed) {
            text += concat(entry.head, entry.value, entry.tail);
        }
    }
}

void write_section(const TextSection& section, std::string& text) {
    // External resources stand in one block, and the empty line above that belongs to the first.
    write_lead(section.lead, section.is_removed && section.tag != "ext_resource", text);
    if (!section.is_removed) {
        text += section.opening;
        write_entries(section.attributes, false, text);
        text += section.closing;
    }
    write_entries(section.properties, section.is_removed, text);
}

/// The offset after the text in quotes that starts at `at`.
std::size_t after_quoted(std::string_view text, std::size_t at) {
    for (++at; at < text.size() && text[at] != '"'; ++at) {
        at += text[at] == '\\' ? 1 : 0;
    }
    return std::min(at + 1, text.size());
}

std::optional<TextReference> reference_at(std::string_view text, std::size_t begin) {
    const std::string_view rest = text.substr(begin);
    if (!rest.starts_with("ExtResource") && !rest.starts_with("SubResource")) {
        return std::nullopt;
    }
    std::size_t end = begin;
    while (end < text.size() && text[end] != ')') {
        end = text[end] == '"' ? after_quoted(text, end) : end + 1;
    }
    const Result<std::vector<Section>> parsed =
        parse_sections_verbatim(concat("[value is=", text.substr(begin, end - begin), ")]"));
    if (!parsed || parsed->front().attributes["is"].items.size() != 1) {
        return std::nullopt;
    }
    return TextReference{begin, end + 1, parsed->front().attributes["is"]};
}

}  // namespace

void TextSection::set_attribute(std::string_view name, std::string value) {
    const auto found = std::find_if(attributes.rbegin(), attributes.rend(),
                                    [&](const TextEntry& entry) { return entry.name == name; });
    if (found != attributes.rend()) {
        found->value = std::move(value);
    } else {
        attributes.push_back({std::string(name), " ", concat(name, '='), std::move(value)});
    }
}

void TextSection::remove_attribute(std::string_view name) {
    std::erase_if(attributes, [&](const TextEntry& entry) { return entry.name == name; });
}

std::string_view TextReference::tag() const {
    return value.text == "ExtResource" ? "ext_resource" : "sub_resource";
}

std::vector<TextReference> references_in(std::string_view value) {
    std::vector<TextReference> found;
    for (std::size_t at = 0; at < value.size();) {
        if (value[at] == '"') {
            at = after_quoted(value, at);
        } else if (value[at] == ';') {
            at = value.find('\n', at);
        } else if (std::optional<TextReference> reference = reference_at(value, at)) {
            at = reference->end;
            found.push_back(std::move(*reference));
        } else {
            ++at;
        }
    }
    return found;
}

std::string godot_string(std::string_view text) {
    std::string quoted = "\"";
    for (const char letter : text) {
        if (letter == '"' || letter == '\\') {
            quoted += '\\';
        }
        quoted += letter;
    }
    return quoted + '"';
}

std::string godot_number(double number) {
    // A whole number must not look like 1e+06, which Godot reads as a float.
    return Value{Value::Kind::number, number}.as_name();
}

std::string godot_flag(bool flag) {
    return flag ? "true" : "false";
}

Result<SceneText> SceneText::parse(std::string_view bytes) {
    SceneText scene;
    constexpr std::string_view utf8_mark = "\xef\xbb\xbf";
    if (bytes.starts_with(utf8_mark)) {
        scene.mark_ = utf8_mark;
        bytes.remove_prefix(utf8_mark.size());
    }
    // Godot itself reads only UTF-8, so wider text is not kept as it is.
    std::string decoded;
    if (bytes.substr(0, 4).find('\0') != std::string_view::npos) {
        KARST_ASSIGN(decoded, decode_text(bytes));
        bytes = decoded;
    }
    if (bytes.substr(0, bytes.find('\n')).ends_with('\r')) {
        scene.line_end_ = "\r\n";
    }
    KARST_ASSIGN(const std::vector<Section> sections, parse_sections_verbatim(bytes));
    TextCutter cutter(bytes);
    for (const Section& section : sections) {
        scene.sections_.push_back(cutter.section(section));
    }
    scene.rest_ = cutter.up_to(bytes.size());
    return scene;
}

TextSection& SceneText::add_resource(std::string_view tag, std::string_view type, std::string id) {
    const auto is_alike = [&](const TextSection& other) { return other.tag == tag; };
    const bool continues_block =
        tag == "ext_resource" && (std::any_of(sections_.begin(), sections_.end(), is_alike) ||
                                  std::any_of(added_.begin(), added_.end(), is_alike));
    TextSection& section = added_.emplace_back(TextSection{.tag = std::string(tag),
                                                           .id = std::move(id),
                                                           .lead = continues_block ? "" : line_end_,
                                                           .opening = concat('[', tag),
                                                           .closing = ']' + line_end_});
    section.set_attribute("type", godot_string(type));
    return section;
}

void SceneText::append(TextSection& section, std::string_view name, std::string value) const {
    // The last line of a file may have no end.
    const std::string& before =
        section.properties.empty() ? section.closing : section.properties.back().tail;
    section.properties.push_back({std::string(name), before.ends_with('\n') ? "" : line_end_,
                                  concat(name, " = "), std::move(value), line_end_});
}

/// Godot wants the external resources first, then the inner ones, and then the nodes.
std::string SceneText::text() const {
    std::string text = mark_;
    auto next = sections_.begin();
    write_section(*next++, text);
    for (const std::string_view tag : {"ext_resource", "sub_resource"}) {
        auto end = next;
        for (auto section = next; section != sections_.end() && section->tag != "node"; ++section) {
            end = section->tag == tag ? section + 1 : end;
        }
        for (; next != end; ++next) {
            write_section(*next, text);
        }
        for (const TextSection& section : added_) {
            if (section.tag == tag) {
                write_section(section, text);
            }
        }
    }
    for (; next != sections_.end(); ++next) {
        write_section(*next, text);
    }
    return text + rest_;
}

}  // namespace karst::formats::godot
