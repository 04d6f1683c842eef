#include "core/src/text.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#ifdef KARST_WITH_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

namespace karst {
namespace {

constexpr std::size_t longest_quoted = 80;

char to_lower(char letter) {
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

/// Levenshtein's distance, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t replaced =
                diagonal + (to_lower(letter) == to_lower(b[j - 1]) ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string printable(std::string_view text) {
    constexpr std::string_view hex = "0123456789abcdef";
    std::string shown;
    for (const char letter : text) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool starts_character = (byte & 0xc0U) != 0x80U;
        if (shown.size() > longest_quoted && starts_character) {
            shown += "...";
            break;
        }
        if (byte < 0x20 || byte == 0x7f) {
            shown += concat("\\x", hex[byte >> 4U], hex[byte & 15U]);
        } else {
            shown += letter;
        }
    }
    return shown;
}

std::string quote(std::string_view text) {
    return concat('"', printable(text), '"');
}

bool same_name(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](char x, char y) { return to_lower(x) == to_lower(y); });
}

std::string lower_case(std::string_view text) {
    std::string lowered(text);
    std::transform(lowered.begin(), lowered.end(), lowered.begin(), to_lower);
    return lowered;
}

std::string_view trim(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos) {
        return {};
    }
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::optional<double> parse_number(std::string_view text) {
#ifdef KARST_WITH_FAST_FLOAT
    using fast_float::from_chars;
#else
    using std::from_chars;
#endif
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, problem] = from_chars(text.data(), end, value);
    if (problem != std::errc{} || stop != end) {
        return std::nullopt;
    }
    return value;
}

std::string suggest(std::string_view name, std::span<const std::string_view> valid) {
    if (valid.empty()) {
        return "there are none, so remove it";
    }
    std::string_view nearest;
    std::size_t least = std::string_view::npos;
    for (const std::string_view candidate : valid) {
        const std::size_t distance =
            edit_distance(name.substr(0, longest_quoted), candidate.substr(0, longest_quoted));
        if (distance < least) {
            least = distance;
            nearest = candidate;
        }
    }
    std::string remedy = concat("did you mean ", quote(nearest), '?');
    constexpr std::size_t few = 12;
    if (valid.size() > 1 && valid.size() <= few) {
        std::string_view separator = " The choices are ";
        for (const std::string_view candidate : valid) {
            remedy += concat(separator, quote(candidate));
            separator = ", ";
        }
    }
    return remedy;
}

}  // namespace karst
