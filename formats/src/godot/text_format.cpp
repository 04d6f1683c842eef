// It accepts what Godot 4's VariantParser does. That has no notion of lines: a property's name is
// whatever stands before the next "=", without its spaces. So a stray line is no error, but becomes
// part of the next name, and the property that was meant is not set.
#include "formats/src/godot/text_format.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/base64.hpp"
#include "core/src/encoding.hpp"
#include "core/src/fail.hpp"
#include "karst/graph/graph.hpp"

namespace karst::formats::godot {
namespace {

using Kind = Value::Kind;

class Parser {
public:
    explicit Parser(std::string_view text) : text_(text) {}

    Result<std::vector<Section>> parse() {
        std::vector<Section> sections;
        while (next() != '\0') {
            if (accept('[')) {
                KARST_TRY(parse_heading(sections.emplace_back()));
            } else if (sections.empty()) {
                return expected("\"[gd_resource\" or \"[gd_scene\"");
            } else {
                KARST_TRY(parse_property(sections.back()));
            }
        }
        return sections;
    }

private:
    /// The next character after spaces and comments, or 0 at the end.
    char next() {
        for (; at_ < text_.size(); ++at_) {
            if (text_[at_] == ';') {
                at_ = std::min(text_.find('\n', at_), text_.size()) - 1;
            } else if (static_cast<unsigned char>(text_[at_]) > ' ') {
                return text_[at_];
            }
        }
        return '\0';
    }

    bool accept(char wanted) {
        const bool found = next() == wanted;
        at_ += found ? 1 : 0;
        return found;
    }

    tl::unexpected<Error> expected(std::string_view what) {
        next();
        const std::string_view rest = text_.substr(at_);
        return fail(line_and_column(text_, at_), ": expected ", what, " but found ",
                    rest.empty() ? "the end of the file" : quote(rest.substr(0, rest.find('\n'))),
                    "; correct it, or save the file again from Godot");
    }

    /// The characters up to a space or one of `stops`.
    std::string_view take_word(std::string_view stops = ",:=;\"()[]{}") {
        next();
        const std::size_t start = at_;
        while (at_ < text_.size() && static_cast<unsigned char>(text_[at_]) > ' ' &&
               stops.find(text_[at_]) == std::string_view::npos) {
            ++at_;
        }
        return text_.substr(start, at_ - start);
    }

    Result<> parse_heading(Section& section) {
        section.heading_begin = at_ - 1;
        section.tag = take_word();
        while (!accept(']')) {
            KARST_TRY(parse_attribute(section));
        }
        section.heading_end = at_;
        return {};
    }

    Result<> parse_property(Section& section) {
        const std::size_t start = at_;
        std::string name;
        bool has_stray_text = false;
        while (!accept('=')) {
            if (next() == '\0') {
                return {};
            }
            has_stray_text = !name.empty();
            if (next() == '"') {
                KARST_ASSIGN(name, parse_string());
            } else {
                name += take_word("=;\"");
            }
        }
        if (has_stray_text && section.first_stray_text.empty()) {
            section.first_stray_text = quote(trim(text_.substr(start, at_ - 1 - start)));
        }
        return parse_entry(start, std::move(name), section.properties, section.property_places);
    }

    Result<> parse_attribute(Section& section) {
        const std::size_t start = at_;
        std::string name;
        if (next() == '"') {
            KARST_ASSIGN(name, parse_string());
        } else {
            name = take_word("=[]");
        }
        if (name.empty() || !accept('=')) {
            return expected(name.empty() ? "a name" : "\"=\"");
        }
        return parse_entry(start, std::move(name), section.attributes, section.attribute_places);
    }

    /// The value after the "=" of a name that stood at `start`.
    Result<> parse_entry(std::size_t start, std::string name, Value& dictionary,
                         std::vector<AssignmentPlace>& places) {
        next();
        const std::size_t value_start = at_;
        KARST_ASSIGN(Value value, parse_value(0));
        places.push_back({start, value_start, at_});
        dictionary.keys.push_back(std::move(name));
        dictionary.items.push_back(std::move(value));
        return {};
    }

    Result<std::string> parse_string() {
        const std::size_t start = at_++;
        std::string text;
        while (at_ < text_.size() && text_[at_] != '"') {
            const char letter = text_[at_++];
            if (letter == '\\' && at_ < text_.size()) {
                append_escape(text);
            } else {
                text += letter;
            }
        }
        if (at_++ == text_.size()) {
            at_ = start;
            return expected("text with a closing quote");
        }
        return text;
    }

    void append_escape(std::string& text) {
        const char letter = text_[at_++];
        const std::string_view digits = text_.substr(at_, letter == 'U' ? 6 : 4);
        std::uint32_t code = 0;
        if ((letter == 'u' || letter == 'U') &&
            std::from_chars(digits.data(), digits.data() + digits.size(), code, 16).ptr ==
                digits.data() + digits.size()) {
            at_ += digits.size();
            code = joined_with_second_half(code);
            append_utf8(text, code > 0x10ffff || code >> 11U == 0xd800 >> 11U ? 0xfffd : code);
            return;
        }
        const std::size_t control = std::string_view("bfnrt").find(letter);
        text += control != std::string_view::npos ? "\b\f\n\r\t"[control] : letter;
    }

    /// A character beyond 16 bits may be written as the two halves of UTF-16.
    std::uint32_t joined_with_second_half(std::uint32_t first) {
        const std::string_view rest = text_.substr(at_, 6);
        std::uint32_t second = 0;
        if (first >> 10U != 0xd800 >> 10U || !rest.starts_with("\\u") ||
            std::from_chars(rest.data() + 2, rest.data() + rest.size(), second, 16).ptr !=
                rest.data() + rest.size() ||
            second >> 10U != 0xdc00 >> 10U) {
            return first;
        }
        at_ += rest.size();
        return 0x10000 + ((first & 0x3ffU) << 10U) + (second & 0x3ffU);
    }

    /// After the "#": 3, 4, 6 or 8 digits. Godot takes any other number of them for black.
    Value parse_color() {
        const std::size_t end =
            std::min(text_.find_first_not_of("0123456789abcdefABCDEF", at_), text_.size());
        const std::string_view digits = text_.substr(at_, end - at_);
        at_ = end;
        const std::size_t width = digits.size() > 4 ? 2 : 1;
        const bool is_valid = digits.size() == 3 * width || digits.size() == 4 * width;
        Value color{.kind = Kind::constructor, .text = "Color"};
        for (std::size_t part = 0; part < 4; ++part) {
            const unsigned full = width == 2 ? 255 : 15;
            unsigned level = part == 3 ? full : 0;
            if (is_valid && part * width < digits.size()) {
                const char* const first = digits.data() + part * width;
                std::from_chars(first, first + width, level, 16);
            }
            color.items.push_back({Kind::number, static_cast<double>(level) / full});
        }
        return color;
    }

    Result<Value> parse_value(std::size_t depth) {
        if (depth > max_graph_nesting) {
            return expected(concat("values nested at most ", max_graph_nesting, " deep"));
        }
        // Names and node paths are text with a mark in front.
        if (accept('&') || accept('^') || accept('@') || next() == '"') {
            if (next() != '"') {
                return expected("text in quotes");
            }
            KARST_ASSIGN(std::string text, parse_string());
            return Value{.kind = Kind::text, .text = std::move(text)};
        }
        if (accept('#')) {
            return parse_color();
        }
        if (accept('[')) {
            return parse_items({Kind::list}, ']', depth);
        }
        return accept('{') ? parse_items({Kind::dictionary}, '}', depth) : parse_word(depth);
    }

    Result<Value> parse_items(Value value, char closing, std::size_t depth) {
        while (!accept(closing)) {
            KARST_ASSIGN(Value item, parse_value(depth + 1));
            // Object(Class, "name": value) has keys too; nothing reads them.
            if (value.is(Kind::dictionary) || (value.is(Kind::constructor) && next() == ':')) {
                if (!accept(':')) {
                    return expected("\":\"");
                }
                if (value.is(Kind::dictionary)) {
                    value.keys.push_back(item.as_name());
                }
                KARST_ASSIGN(item, parse_value(depth + 1));
            }
            value.items.push_back(std::move(item));
            if (!accept(',') && next() != closing) {
                return expected(concat("\",\" or \"", closing, '"'));
            }
        }
        return value;
    }

    Result<Value> parse_word(std::size_t depth) {
        next();
        const std::size_t start = at_;
        const std::string_view word = take_word(",:=;\"()[]{}#/");
        if (const std::optional<double> number = parse_number(word == "inf_neg" ? "-inf" : word)) {
            return Value{Kind::number, *number};
        }
        if (word == "true" || word == "false") {
            return Value{Kind::number, word == "true" ? 1.0 : 0.0};
        }
        if (word == "null" || word == "nil") {
            return Value{};
        }
        if ((word == "Array" || word == "Dictionary") && accept('[')) {
            return parse_typed_container(depth);
        }
        if (word.empty() || !accept('(')) {
            if (!word.empty() && class_names_allowed_ > 0) {
                return Value{.kind = Kind::text, .text = std::string(word)};
            }
            at_ = start;
            return expected("a value");
        }
        if (word == "PackedByteArray" || word == "PoolByteArray" || word == "ByteArray") {
            return parse_bytes();
        }
        const int allows = word == "Object" ? 1 : 0;
        class_names_allowed_ += allows;
        KARST_ASSIGN(
            Value value,
            parse_items({.kind = Kind::constructor, .text = std::string(word)}, ')', depth));
        class_names_allowed_ -= allows;
        return value;
    }

    /// The rest of `Array[Type]([...])`, as the plain container.
    Result<Value> parse_typed_container(std::size_t depth) {
        at_ = std::min(text_.find(']', at_), text_.size());
        if (!accept(']') || !accept('(')) {
            return expected("\"](\"");
        }
        KARST_ASSIGN(Value contents, parse_value(depth + 1));
        if (!accept(')')) {
            return expected("\")\"");
        }
        return contents;
    }

    Result<Value> parse_bytes() {
        Value value{Kind::bytes};
        if (const std::size_t start = at_; next() == '"') {
            KARST_ASSIGN(const std::string text, parse_string());
            std::optional<std::string> bytes = decode_base64(text);
            if (!bytes) {
                at_ = start;
                return expected("base64");
            }
            value.text = std::move(*bytes);
        }
        while (!accept(')')) {
            const std::size_t start = at_;
            const double byte = parse_number(take_word()).value_or(-1);
            if (!(byte >= 0 && byte <= 255)) {
                at_ = start;
                return expected("a byte from 0 to 255");
            }
            value.text += static_cast<char>(static_cast<unsigned char>(byte));
            accept(',');
        }
        return value;
    }

    std::string_view text_;
    std::size_t at_ = 0;
    int class_names_allowed_ = 0;  ///< A bare word is a value only inside Object(...).
};

}  // namespace

const Value& Value::operator[](std::string_view key) const {
    static const Value absent;
    const auto found = std::find(keys.rbegin(), keys.rend(), key);
    return found != keys.rend() ? items[keys.rend() - found - 1] : absent;
}

bool Value::has(std::string_view key) const {
    return std::find(keys.begin(), keys.end(), key) != keys.end();
}

std::string Value::as_name() const {
    const bool whole = is(Kind::number) && std::abs(number) < 1e15 && number == std::floor(number);
    return whole              ? concat(static_cast<long long>(number))
           : is(Kind::number) ? concat(number)
                              : text;
}

Result<std::vector<Section>> parse_sections(std::string_view bytes) {
    if (bytes.starts_with("RSRC") || bytes.starts_with("RSCC")) {
        return fail("it is a binary Godot resource; in Godot, save it as text (.tres or .tscn)");
    }
    // Godot loads a file with stray bytes in its text too.
    const Result<std::string> text = decode_text(bytes);
    if (!text && !trim(bytes).starts_with("[gd_")) {
        return tl::unexpected(text.error());
    }
    return Parser(text ? std::string_view(*text) : bytes).parse();
}

Result<std::vector<Section>> parse_sections_verbatim(std::string_view text) {
    return Parser(text).parse();
}

}  // namespace karst::formats::godot
