// The old and the new value are walked together. Where they are equal, the old text is copied.
// Where both are objects or both lists, each new item is matched with an old one, and takes over
// its comments and spacing. An item without a match is formatted afresh, in its neighbours' style.
#include "editor/src/files/json_rewrite.hpp"

#include <algorithm>
#include <map>

#include "core/src/assert.hpp"
#include "core/src/encoding.hpp"
#include "core/src/fail.hpp"
#include "editor/src/files/json_syntax.hpp"

namespace karst::editor {
namespace {

using graph::Json;
using graph::JsonArray;
using graph::JsonObject;

constexpr std::size_t widest_line = 100;

struct Item {
    const std::string* key = nullptr;  ///< Null in a list.
    const Json* value = nullptr;
};

std::vector<Item> items_of(const Json& json) {
    std::vector<Item> items;
    if (const auto* const object = json.as<JsonObject>()) {
        for (const graph::JsonMember& member : *object) {
            items.push_back({&member.key, &member.value});
        }
    } else if (const auto* const list = json.as<JsonArray>()) {
        for (const Json& value : *list) {
            items.push_back({nullptr, &value});
        }
    }
    return items;
}

/// Members are the same if their keys are, and items of a list if their values are. A number in a
/// list is known only by its place.
std::optional<std::string> identity_of(const Item& item) {
    if (item.key != nullptr) {
        return *item.key;
    }
    if (item.value->as<double>() != nullptr) {
        return std::nullopt;
    }
    return graph::format_json_line(*item.value);
}

using Matches = std::vector<std::optional<std::size_t>>;

/// For each new item, the old one that it continues.
Matches match_items(std::span<const Item> before, std::span<const Item> after) {
    std::multimap<std::string, std::size_t> unmatched;
    for (std::size_t i = 0; i < before.size(); ++i) {
        if (std::optional<std::string> identity = identity_of(before[i])) {
            unmatched.emplace(std::move(*identity), i);
        }
    }
    Matches matches(after.size());
    std::vector<bool> is_taken(before.size());
    for (std::size_t i = 0; i < after.size(); ++i) {
        const std::optional<std::string> identity = identity_of(after[i]);
        const auto same = identity ? unmatched.lower_bound(*identity) : unmatched.end();
        if (same != unmatched.end() && same->first == *identity) {
            matches[i] = same->second;
            is_taken[same->second] = true;
            unmatched.erase(same);
        }
    }
    // A new item in the very place of one that is gone is that one, renamed or changed.
    std::size_t next = 0;
    for (std::optional<std::size_t>& match : matches) {
        if (!match && next < before.size() && !is_taken[next]) {
            match = next;
            is_taken[next] = true;
        }
        next = match ? *match + 1 : next;
    }
    return matches;
}

bool has_line_end(std::string_view text) {
    return text.find_first_of("\r\n") != std::string_view::npos;
}

/// The spaces and tabs that the last line of a text starts with.
std::string last_indent(std::string_view text) {
    const std::string_view line = text.substr(text.find_last_of("\r\n") + 1);
    return std::string(line.substr(0, line.find_first_not_of(" \t")));
}

class Rewriter {
public:
    explicit Rewriter(std::string_view text)
        : line_end_(text.find("\r\n") != std::string_view::npos ? "\r\n" : "\n") {}

    /// A line comment swallows the rest of its line, so whatever follows one gets a new line.
    void put(std::string_view piece) {
        const std::size_t first = piece.find_first_not_of(" \t");
        if (is_in_comment_ && first != std::string_view::npos) {
            is_in_comment_ = false;
            if (!has_line_end(piece.substr(first, 1))) {
                out_ += line_end_ + last_indent(out_);
                piece.remove_prefix(first);
            }
        }
        if (!is_in_comment_) {
            out_ += piece;
        }
    }

    void write(const ValueSyntax& syntax, const Json& before, const Json& after) {
        const bool are_alike =
            before.value.index() == after.value.index() &&
            (after.as<JsonObject>() != nullptr || after.as<JsonArray>() != nullptr);
        if (before == after) {
            put(syntax.text);
        } else if (are_alike && keeps_its_shape(syntax, before, after)) {
            write_items(syntax, items_of(before), items_of(after));
        } else {
            for (const std::string_view comment : find_comments(syntax.text)) {
                put_comments(comment);
            }
            write_afresh(after);
        }
    }

    [[nodiscard]] const std::string& text() const { return out_; }

private:
    [[nodiscard]] std::size_t column() const {
        return out_.size() - (out_.find_last_of("\r\n") + 1);
    }

    /// For a piece that may end in a line comment.
    void put_comments(std::string_view piece) {
        put(piece);
        const std::vector<std::string_view> comments = find_comments(piece);
        is_in_comment_ = is_in_comment_ || (!comments.empty() && comments.back().starts_with("//"));
    }

    /// One that was empty is laid out afresh, and so is one that outgrows its only line.
    [[nodiscard]] bool keeps_its_shape(const ValueSyntax& syntax, const Json& before,
                                       const Json& after) const {
        if (!find_comments(syntax.text).empty()) {
            return true;
        }
        if (syntax.items.empty() || items_of(after).empty()) {
            return false;
        }
        return has_line_end(syntax.text) || items_of(after).size() <= items_of(before).size() ||
               column() + graph::format_json_line(after).size() < widest_line;
    }

    void write_afresh(const Json& json) {
        // Any indent above 0 lets a short value stand on one line.
        constexpr std::size_t step = 2;
        const std::string indent = last_indent(out_);
        const std::string formatted = graph::format_json_at(json, step, column());
        const std::string_view level = indent.starts_with('\t') ? "\t" : "  ";
        std::string text;
        for (std::size_t at = 0; at < formatted.size(); ++at) {
            if (formatted[at] != '\n') {
                text += formatted[at];
                continue;
            }
            const std::size_t spaces = formatted.find_first_not_of(' ', at + 1) - (at + 1);
            text += line_end_ + indent;
            for (std::size_t depth = 1; depth < spaces / step; ++depth) {
                text += level;
            }
            at += spaces;
        }
        put(text);
    }

    /// The spacing of a lead, without its comments and empty lines.
    [[nodiscard]] std::string plain_lead(std::string_view lead) const {
        return has_line_end(lead) ? line_end_ + last_indent(lead) : last_indent(lead);
    }

    /// What comes before an item that has no spacing of its own for that place.
    [[nodiscard]] std::string usual_lead(const ValueSyntax& syntax, bool is_first) const {
        if (syntax.items.empty()) {
            return has_line_end(syntax.tail) ? plain_lead(syntax.tail) + "  " : " ";
        }
        const std::string lead =
            plain_lead((is_first ? syntax.items.front() : syntax.items.back()).lead);
        return lead.empty() && !is_first && syntax.items.size() == 1 ? " " : lead;
    }

    void keep_comments(const ItemSyntax& gone) {
        const std::string lead = has_line_end(gone.lead) ? plain_lead(gone.lead) : " ";
        for (const std::string_view piece :
             {gone.lead, gone.separator, gone.value.text, gone.gap, gone.remark}) {
            for (const std::string_view comment : find_comments(piece)) {
                put_comments(concat(lead, comment));
            }
        }
    }

    void write_items(const ValueSyntax& syntax, std::span<const Item> before,
                     std::span<const Item> after) {
        KARST_ASSERT(syntax.items.size() == before.size());
        const Matches matches = match_items(before, after);
        std::vector<bool> is_gone(before.size(), true);
        for (const std::optional<std::size_t>& match : matches) {
            if (match) {
                is_gone[*match] = false;
            }
        }
        std::size_t passed = 0;
        const auto pass_until = [&](std::size_t end) {
            for (; passed < end; ++passed) {
                if (is_gone[passed]) {
                    keep_comments(syntax.items[passed]);
                }
            }
        };

        const bool ends_in_comma = !syntax.items.empty() && syntax.items.back().has_comma;
        put(syntax.text.substr(0, 1));
        for (std::size_t i = 0; i < after.size(); ++i) {
            const bool has_comma = i + 1 < after.size() || ends_in_comma;
            if (!matches[i]) {
                put(usual_lead(syntax, i == 0));
                write_new_item(after[i]);
                put(has_comma ? "," : "");
                continue;
            }
            const std::size_t old = *matches[i];
            const ItemSyntax& item = syntax.items[old];
            pass_until(old);
            const bool keeps_lead = (old == 0) == (i == 0) || !find_comments(item.lead).empty();
            put(keeps_lead ? std::string(item.lead) : usual_lead(syntax, i == 0));
            write_old_item(item, before[old], after[i]);
            put(has_comma ? "," : "");
            put_comments(item.remark);
        }
        pass_until(before.size());
        put(syntax.tail);
        put(syntax.text.substr(syntax.text.size() - 1));
    }

    void write_new_item(const Item& item) {
        if (item.key != nullptr) {
            put(graph::format_json_line({*item.key}) + ": ");
        }
        write_afresh(*item.value);
    }

    void write_old_item(const ItemSyntax& syntax, const Item& before, const Item& after) {
        if (after.key != nullptr) {
            put(*before.key == *after.key ? std::string(syntax.key)
                                          : graph::format_json_line({*after.key}));
            put(syntax.separator);
        }
        write(syntax.value, *before.value, *after.value);
        put(syntax.gap);
    }

    std::string line_end_;
    std::string out_;
    bool is_in_comment_ = false;
};

}  // namespace

Result<std::string> rewrite_json(std::string_view bytes, const Json& original, const Json& wanted) {
    KARST_ASSIGN(const std::string text, decode_text_verbatim(bytes));
    const ValueSyntax syntax = find_syntax(text);
    const auto start = static_cast<std::size_t>(syntax.text.data() - text.data());
    Rewriter rewriter(text);
    rewriter.put(std::string_view(text).substr(0, start));
    rewriter.write(syntax, original, wanted);
    rewriter.put(std::string_view(text).substr(start + syntax.text.size()));

    // A person's work is about to be replaced by this, so it is checked in every build.
    std::string rewritten = encode_text_like(rewriter.text(), bytes);
    KARST_ASSIGN(const Json found, graph::parse_json(rewritten));
    if (found != wanted) {
        return fail("it would not read back as it was edited; check it for text that is not UTF-8");
    }
    return rewritten;
}

}  // namespace karst::editor
