// Bytes as text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace karst {

[[nodiscard]] std::string encode_base64(std::string_view bytes);
[[nodiscard]] std::optional<std::string> decode_base64(std::string_view text);

}  // namespace karst
