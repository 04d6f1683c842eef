// The edits that the page asks for, as page/api/types.ts describes them.
#pragma once

#include "designer/server/packet.hpp"
#include "karst/editor/draft_edit.hpp"

namespace karst::designer {

[[nodiscard]] Result<DraftEdit> read_edit(const Json& json);

/// Each reads a member that must be there.
[[nodiscard]] Result<PinName> read_pin(const Json& json, std::string_view key);
[[nodiscard]] Result<std::vector<PinName>> read_pins(const Json& json, std::string_view key);
[[nodiscard]] Result<std::vector<std::string>> read_texts(const Json& json, std::string_view key);
[[nodiscard]] Result<std::vector<double>> read_numbers(const Json& json, std::string_view key);
[[nodiscard]] Result<glm::dvec2> read_pair(const Json& json, std::string_view key);

}  // namespace karst::designer
