// Where the values and the comments of a JSON text stand.
#pragma once

#include <string_view>
#include <vector>

namespace karst::editor {

struct ItemSyntax;

/// Pieces of the text. Joined in order, a list's or an object's are all that is in its brackets.
struct ValueSyntax {
    std::string_view text;
    std::vector<ItemSyntax> items;
    std::string_view tail;  ///< Spaces and comments before the closing bracket.
};

struct ItemSyntax {
    std::string_view lead;       ///< Spaces and comments before it.
    std::string_view key;        ///< With its quotes. Empty in a list.
    std::string_view separator;  ///< From the key to the value.
    ValueSyntax value;
    std::string_view gap;  ///< Between the value and its comma.
    bool has_comma = false;
    std::string_view remark;  ///< Comments from there to the end of the line.
};

/// Of a whole text that parse_json() accepts.
[[nodiscard]] ValueSyntax find_syntax(std::string_view text);

/// Those in any run of whole tokens, each without its line end.
[[nodiscard]] std::vector<std::string_view> find_comments(std::string_view text);

}  // namespace karst::editor
