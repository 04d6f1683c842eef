// Between Godot's paths, which are UTF-8, and the standard library's.
#pragma once

#include <filesystem>
#include <string>

namespace karst::godot {

[[nodiscard]] inline std::filesystem::path path_of(const std::string& text) {
    return std::u8string(text.begin(), text.end());
}

/// A path keeps only one slash of "res://", so this puts the other back.
[[nodiscard]] inline std::string text_of(const std::filesystem::path& path) {
    const std::u8string utf8 = path.generic_u8string();
    std::string text(utf8.begin(), utf8.end());
    for (const std::string_view scheme : {"res:/", "user:/"}) {
        if (text.starts_with(scheme) && text[scheme.size()] != '/') {
            text.insert(scheme.size(), "/");
        }
    }
    return text;
}

}  // namespace karst::godot
