// Paths to and from UTF-8. A path's own conversions use a legacy code page on Windows.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace karst::os {

[[nodiscard]] inline std::filesystem::path path_from_utf8(std::string_view text) {
    return std::u8string(text.begin(), text.end());
}

/// With the slashes that it has.
[[nodiscard]] inline std::string utf8_of(const std::filesystem::path& path) {
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

}  // namespace karst::os
