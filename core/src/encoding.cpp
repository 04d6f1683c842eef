#include "core/src/encoding.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>

#include "core/src/fail.hpp"

namespace karst {
namespace {

using namespace std::string_view_literals;

struct Encoding {
    std::string_view mark;
    std::size_t unit_size = 1;
    bool big_endian = false;
};

// UTF-32's little-endian mark starts with UTF-16's, so it comes first.
constexpr std::array<Encoding, 5> marked_encodings{{
    {"\xef\xbb\xbf"sv, 1, false},
    {"\xff\xfe\0\0"sv, 4, false},
    {"\0\0\xfe\xff"sv, 4, true},
    {"\xff\xfe"sv, 2, false},
    {"\xfe\xff"sv, 2, true},
}};

Encoding detect_encoding(std::string_view bytes) {
    for (const Encoding& encoding : marked_encodings) {
        if (bytes.starts_with(encoding.mark)) {
            return encoding;
        }
    }
    // Our formats all start with an ASCII character, so a zero beside it gives UTF-16 away.
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
        return {"", 2, bytes[0] == 0};
    }
    return {};
}

bool is_continuation(char byte) {
    return (static_cast<unsigned char>(byte) & 0xc0U) == 0x80U;
}

bool is_character(char32_t code) {
    return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

Result<std::string> from_wide(std::string_view bytes, const Encoding& encoding) {
    const std::size_t size = encoding.unit_size;
    const auto take_unit = [&] {
        char32_t unit = 0;
        for (std::size_t i = 0; i < size; ++i) {
            const char byte = bytes[encoding.big_endian ? i : size - 1 - i];
            unit = unit << 8U | static_cast<unsigned char>(byte);
        }
        bytes.remove_prefix(size);
        return unit;
    };
    std::string text;
    bool sound = true;
    while (sound && bytes.size() >= size) {
        char32_t code = take_unit();
        if (size == 2 && code >> 10U == 0xd800 >> 10U && bytes.size() >= size) {
            const char32_t low = take_unit();
            if (low >> 10U == 0xdc00 >> 10U) {
                code = 0x10000 + ((code & 0x3ffU) << 10U | (low & 0x3ffU));
            }
        }
        sound = is_character(code);
        append_utf8(text, sound ? code : U'?');
    }
    if (!sound || !bytes.empty()) {
        return fail(line_and_column(text, text.size()), ": this is not sound UTF-", size * 8,
                    " text; save the file again, as UTF-8");
    }
    return text;
}

/// The code point that a lead byte and its continuation bytes spell.
char32_t code_of(std::string_view character) {
    const auto lead = static_cast<unsigned char>(character[0]);
    char32_t code = character.size() == 1 ? lead : lead & (0x7fU >> character.size());
    for (const char byte : character.substr(1)) {
        code = code << 6U | (static_cast<unsigned char>(byte) & 0x3fU);
    }
    return code;
}

void append_unit(std::string& bytes, char32_t unit, const Encoding& encoding) {
    for (std::size_t i = 0; i < encoding.unit_size; ++i) {
        const std::size_t place = encoding.big_endian ? encoding.unit_size - 1 - i : i;
        bytes += static_cast<char>(unit >> (8 * place));
    }
}

/// The length of the well-formed character at the start of `text`, or 0.
std::size_t character_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length == 0) {
        return lead == 0 ? 0 : 1;
    }
    if (length < 2 || length > 4 || length > text.size()) {
        return 0;
    }
    const std::string_view tail = text.substr(1, length - 1);
    if (!std::all_of(tail.begin(), tail.end(), is_continuation)) {
        return 0;
    }
    const char32_t code = code_of(text.substr(0, length));
    constexpr std::array<char32_t, 3> smallest{0x80, 0x800, 0x10000};
    return code >= smallest[length - 2] && is_character(code) ? length : 0;
}

Result<std::string> with_plain_lines(std::string_view text) {
    std::string plain;
    plain.reserve(text.size());
    while (!text.empty()) {
        std::size_t length = character_length(text);
        if (length == 0) {
            return fail(line_and_column(plain, plain.size()),
                        ": this is not UTF-8 text; if it is a text file, save it as UTF-8");
        }
        if (text[0] == '\r') {
            plain += '\n';
            length = text.starts_with("\r\n") ? 2 : 1;
        } else {
            plain += text.substr(0, length);
        }
        text.remove_prefix(length);
    }
    return plain;
}

}  // namespace

Result<std::string> decode_text(std::string_view bytes) {
    const Encoding encoding = detect_encoding(bytes);
    bytes.remove_prefix(encoding.mark.size());
    if (encoding.unit_size == 1) {
        return with_plain_lines(bytes);
    }
    return from_wide(bytes, encoding).and_then(with_plain_lines);
}

Result<std::string> decode_text_verbatim(std::string_view bytes) {
    KARST_TRY(decode_text(bytes));
    const Encoding encoding = detect_encoding(bytes);
    bytes.remove_prefix(encoding.mark.size());
    return encoding.unit_size == 1 ? std::string(bytes) : from_wide(bytes, encoding);
}

std::string encode_text_like(std::string_view text, std::string_view model) {
    const Encoding encoding = detect_encoding(model);
    std::string bytes(encoding.mark);
    if (encoding.unit_size == 1) {
        return bytes += text;
    }
    while (!text.empty()) {
        const std::size_t length = std::max<std::size_t>(character_length(text), 1);
        const char32_t code = code_of(text.substr(0, length));
        text.remove_prefix(length);
        if (encoding.unit_size == 2 && code >= 0x10000) {
            append_unit(bytes, 0xd800 + ((code - 0x10000) >> 10U), encoding);
            append_unit(bytes, 0xdc00 + (code & 0x3ffU), encoding);
        } else {
            append_unit(bytes, code, encoding);
        }
    }
    return bytes;
}

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const unsigned tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>(0xff80U >> tail | code >> (6 * tail));
    for (unsigned i = tail; i-- > 0;) {
        text += static_cast<char>(0x80U | (code >> (6 * i) & 0x3fU));
    }
}

std::string line_and_column(std::string_view text, std::size_t offset) {
    const std::string_view before = text.substr(0, offset);
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    const auto characters = std::count_if(line.begin(), line.end(), std::not_fn(is_continuation));
    return concat("line ", std::count(before.begin(), before.end(), '\n') + 1, ", column ",
                  characters + 1);
}

}  // namespace karst
