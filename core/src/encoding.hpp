// Turning the bytes of a text file into UTF-8.
#pragma once

#include <string>
#include <string_view>

#include "karst/core/result.hpp"

namespace karst {

/// The text in UTF-8, without a byte-order mark, and with every line ending in "\n".
///
/// Reads UTF-8, and UTF-16 or UTF-32 of either byte order. A legacy code page cannot be told from
/// another, so that is an error which names the line.
[[nodiscard]] Result<std::string> decode_text(std::string_view bytes);

/// The same with its line ends as they are, for a program that changes a part and writes it back.
[[nodiscard]] Result<std::string> decode_text_verbatim(std::string_view bytes);

/// Sound UTF-8 text, in the encoding of the file `model` and with the same byte-order mark.
[[nodiscard]] std::string encode_text_like(std::string_view text, std::string_view model);

/// Appends one Unicode code point as UTF-8.
void append_utf8(std::string& text, char32_t code);

/// "line 3, column 14" for a byte offset into UTF-8 text.
[[nodiscard]] std::string line_and_column(std::string_view text, std::size_t offset);

}  // namespace karst
