// Numbers and users' text, as they are written into GLSL.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace karst::glsl {

/// What every name in the code starts with, until the code is put together.
inline constexpr std::string_view default_prefix = "karst_graph";

/// An expression for exactly this float, which can stand after any operator.
[[nodiscard]] std::string literal(float value);
[[nodiscard]] std::string literal(std::uint32_t value);

/// Text that cannot end a line comment or be taken for a directive. All but the harmless characters
/// of ASCII are written as in a URL.
[[nodiscard]] std::string comment_text(std::string_view text);

/// The first few letters and digits of a text, with one "_" for whatever lies between them.
[[nodiscard]] std::string identifier_part(std::string_view text);

/// Puts `prefix` in place of default_prefix.
[[nodiscard]] std::string with_prefix(std::string_view code, std::string_view prefix);

}  // namespace karst::glsl
