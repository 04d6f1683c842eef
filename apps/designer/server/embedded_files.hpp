// The files that are built into the program: the page, and the example worlds.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace karst::designer {

/// A file is cut into pieces, since some compilers limit the length of a string.
struct FilePiece {
    std::string_view file;
    std::string_view bytes;
};

/// Defined in the source that build.mjs writes.
[[nodiscard]] std::span<const FilePiece> embedded_pieces();

/// Such as "page.js" or "worlds/hills.json".
[[nodiscard]] inline std::optional<std::string> embedded_file(std::string_view name) {
    std::optional<std::string> bytes;
    for (const FilePiece& piece : embedded_pieces()) {
        if (piece.file == name) {
            (bytes ? *bytes : bytes.emplace()) += piece.bytes;
        }
    }
    return bytes;
}

}  // namespace karst::designer
