#include "editor/src/files/json_syntax.hpp"

#include <algorithm>

#include "core/src/assert.hpp"

namespace karst::editor {
namespace {

/// Steps through text that is known to be sound, so it checks nothing.
class Scanner {
public:
    explicit Scanner(std::string_view text) : text_(text) {}

    ValueSyntax read_document() {
        skip_blank();
        return read_value();
    }

    std::vector<std::string_view> read_comments() {
        std::vector<std::string_view> comments;
        while (at_ < text_.size()) {
            const std::size_t start = at_;
            if (skip_comment()) {
                comments.push_back(since(start));
            } else if (next() == '"') {
                skip_string();
            } else {
                ++at_;
            }
        }
        return comments;
    }

private:
    [[nodiscard]] char next() const { return at_ < text_.size() ? text_[at_] : '\0'; }
    [[nodiscard]] std::string_view since(std::size_t start) const {
        return text_.substr(start, at_ - start);
    }

    void skip_to_any_of(std::string_view letters) {
        at_ = std::min(text_.find_first_of(letters, at_), text_.size());
    }
    void skip_all_of(std::string_view letters) {
        at_ = std::min(text_.find_first_not_of(letters, at_), text_.size());
    }

    bool skip_comment() {
        const std::string_view start = text_.substr(at_, 2);
        if (start == "//") {
            skip_to_any_of("\r\n");
        } else if (start == "/*") {
            at_ = std::min(text_.find("*/", at_ + 2), text_.size() - 2) + 2;
        }
        return start == "//" || start == "/*";
    }

    std::string_view skip_blank() {
        const std::size_t start = at_;
        do {
            skip_all_of(" \t\r\n");
        } while (skip_comment());
        return since(start);
    }

    /// Takes comments only if nothing else follows them on their line.
    std::string_view skip_remark() {
        const std::size_t start = at_;
        std::size_t end = at_;
        skip_all_of(" \t");
        while (skip_comment()) {
            end = at_;
            skip_all_of(" \t");
        }
        at_ = next() == '\r' || next() == '\n' ? end : start;
        return since(start);
    }

    std::string_view skip_string() {
        const std::size_t start = at_++;
        while (at_ < text_.size() && next() != '"') {
            at_ += next() == '\\' ? 2 : 1;
        }
        ++at_;
        return since(start);
    }

    ValueSyntax read_value() {
        const std::size_t start = at_;
        ValueSyntax value;
        if (next() == '{' || next() == '[') {
            read_items(value);
        } else if (next() == '"') {
            skip_string();
        } else {
            skip_to_any_of(" \t\r\n,]}/");
        }
        KARST_ASSERT(at_ > start);
        value.text = since(start);
        return value;
    }

    void read_items(ValueSyntax& container) {
        const bool has_keys = text_[at_++] == '{';
        std::string_view blank = skip_blank();
        while (next() != '}' && next() != ']') {
            container.items.push_back(read_item(blank, has_keys));
            blank = skip_blank();
        }
        container.tail = blank;
        ++at_;
    }

    ItemSyntax read_item(std::string_view lead, bool has_key) {
        ItemSyntax item{.lead = lead};
        if (has_key) {
            item.key = skip_string();
            const std::size_t start = at_;
            skip_blank();
            ++at_;  // The colon.
            skip_blank();
            item.separator = since(start);
        }
        item.value = read_value();
        const std::size_t end_of_value = at_;
        const std::string_view gap = skip_blank();
        item.has_comma = next() == ',';
        item.gap = item.has_comma ? gap : "";
        at_ = item.has_comma ? at_ + 1 : end_of_value;
        item.remark = skip_remark();
        return item;
    }

    std::string_view text_;
    std::size_t at_ = 0;
};

}  // namespace

ValueSyntax find_syntax(std::string_view text) {
    return Scanner(text).read_document();
}

std::vector<std::string_view> find_comments(std::string_view text) {
    return Scanner(text).read_comments();
}

}  // namespace karst::editor
