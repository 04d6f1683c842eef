#include "glsl/src/text.hpp"

#include <array>
#include <bit>
#include <charconv>
#include <cmath>

#include "core/src/text.hpp"

namespace karst::glsl {
namespace {

bool is_letter_or_digit(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

}  // namespace

std::string literal(float value) {
    if (!std::isfinite(value)) {
        return concat("uintBitsToFloat(", literal(std::bit_cast<std::uint32_t>(value)), ')');
    }
    std::array<char, 32> digits{};
    char* const first = digits.data();
    std::string text(first, std::to_chars(first, first + digits.size(), value).ptr);
    if (text.find_first_of(".e") == std::string::npos) {
        text += ".0";
    }
    return std::signbit(value) ? '(' + text + ')' : text;
}

std::string literal(std::uint32_t value) {
    return std::to_string(value) + 'u';
}

std::string comment_text(std::string_view text) {
    constexpr std::string_view harmless = " _-+.,:;()/=\"";
    constexpr std::string_view hexadecimal = "0123456789ABCDEF";
    std::string safe;
    for (const char c : text) {
        if (is_letter_or_digit(c) || harmless.find(c) != std::string_view::npos) {
            safe += c;
        } else {
            const auto byte = static_cast<unsigned char>(c);
            safe += {'%', hexadecimal[byte / 16], hexadecimal[byte % 16]};
        }
    }
    return safe;
}

std::string identifier_part(std::string_view text) {
    constexpr std::size_t longest = 64;
    std::string part;
    bool is_after_gap = false;
    for (const char c : text.substr(0, longest)) {
        if (is_letter_or_digit(c)) {
            part += is_after_gap && !part.empty() ? "_" : "";
            part += c;
        }
        is_after_gap = !is_letter_or_digit(c);
    }
    return part;
}

std::string with_prefix(std::string_view code, std::string_view prefix) {
    std::string changed;
    for (std::size_t found = code.find(default_prefix); found != std::string_view::npos;
         found = code.find(default_prefix)) {
        changed.append(code.substr(0, found)).append(prefix);
        code.remove_prefix(found + default_prefix.size());
    }
    return changed.append(code);
}

}  // namespace karst::glsl
