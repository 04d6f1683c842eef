// Building messages and matching names, the same in every locale.
#pragma once

#include <array>
#include <charconv>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace karst {

template <class T>
void append_text(std::string& text, const T& part) {
    if constexpr (std::is_arithmetic_v<T> && !std::is_same_v<T, char>) {
        std::array<char, 32> digits{};
        text.append(digits.data(),
                    std::to_chars(digits.data(), digits.data() + digits.size(), part).ptr);
    } else {
        text += part;
    }
}

/// Joins strings and numbers. A number takes the fewest digits that read back the same.
template <class... Parts>
[[nodiscard]] std::string concat(const Parts&... parts) {
    std::string text;
    (append_text(text, parts), ...);
    return text;
}

/// A user's text with control characters escaped, and cut short if it is long.
[[nodiscard]] std::string printable(std::string_view text);

/// The same in double quotes.
[[nodiscard]] std::string quote(std::string_view text);

/// Whether two names are the same but for ASCII letter case.
[[nodiscard]] bool same_name(std::string_view a, std::string_view b);

[[nodiscard]] std::string lower_case(std::string_view text);

/// Without the spaces, tabs and line ends around it.
[[nodiscard]] std::string_view trim(std::string_view text);

/// The number that the whole of `text` spells, which may be infinite or NaN.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// The remedy for a name that is not among `valid`: the nearest one, and all if they are few.
[[nodiscard]] std::string suggest(std::string_view name, std::span<const std::string_view> valid);

/// The `name` of each item, for suggest().
template <class Items>
[[nodiscard]] std::vector<std::string_view> names_of(const Items& items) {
    std::vector<std::string_view> names;
    names.reserve(std::size(items));
    for (const auto& item : items) {
        names.emplace_back(item.name);
    }
    return names;
}

}  // namespace karst
