// Between Json and text. The only file that includes nlohmann-json, which is slow to compile.
#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/src/encoding.hpp"
#include "core/src/fail.hpp"
#include "graph/src/document/json.hpp"
#include "karst/graph/graph.hpp"

namespace karst::graph {
namespace {

/// An inline function takes three levels.
constexpr std::size_t max_depth = 4 * max_graph_nesting;
constexpr std::size_t line_width = 100;

/// Turns comments and trailing commas into spaces, so that errors keep their places.
void blank_extensions(std::string& text) {
    constexpr std::size_t none = std::string::npos;
    std::size_t comma = none;
    char previous = '[';
    for (std::size_t i = 0; i < text.size(); ++i) {
        const std::string_view rest = std::string_view(text).substr(i);
        if (rest.starts_with("//") || (rest.starts_with("/*") && rest.find("*/", 2) != none)) {
            const std::size_t length =
                rest[1] == '/' ? std::min(rest.find('\n'), rest.size()) : rest.find("*/", 2) + 2;
            std::fill_n(&text[i], length, ' ');
        } else if (rest.starts_with("/*")) {
            return;
        }
        const char letter = text[i];
        if (letter == ' ' || letter == '\t' || letter == '\n') {
            continue;
        }
        if ((letter == ']' || letter == '}') && comma != none) {
            text[comma] = ' ';
        }
        comma = letter == ',' && previous != '[' && previous != '{' ? i : none;
        previous = letter;
        if (letter == '"') {
            for (++i; i < text.size() && text[i] != '"'; ++i) {
                i += text[i] == '\\' ? 1 : 0;
            }
        }
    }
}

/// Receives nlohmann's parse events. Unlike its own document, this keeps order and duplicates.
class TreeBuilder {
public:
    explicit TreeBuilder(std::string_view text) : text_(text) {}

    bool null() { return add({}); }
    bool boolean(bool flag) { return add({flag}); }
    bool number_integer(std::int64_t number) { return add({static_cast<double>(number)}); }
    bool number_unsigned(std::uint64_t number) { return add({static_cast<double>(number)}); }
    bool number_float(double number, const std::string& /*text*/) { return add({number}); }
    bool string(std::string& text) { return add({std::move(text)}); }
    bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
    bool start_array(std::size_t /*size*/) { return open({JsonArray{}}); }
    bool start_object(std::size_t /*size*/) { return open({JsonObject{}}); }
    bool end_array() { return close(); }
    bool end_object() { return close(); }

    bool key(std::string& key) {
        std::get<JsonObject>(open_.back().value).push_back({std::move(key), {}});
        return true;
    }

    bool parse_error(std::size_t bytes_read, const std::string& /*token*/,
                     const nlohmann::json::exception& error) {
        // Its text is "[id] parse error at <place>: <context> - <fault>; last read: <token>; ...".
        std::string fault = error.what();
        const std::size_t dash = fault.find(" - ");
        fault.erase(0, dash != std::string::npos ? dash + 3 : fault.find("] ") + 2);
        fault.erase(std::min(fault.find("; last read"), fault.size()));
        result_ = fail(line_and_column(text_, std::max<std::size_t>(bytes_read, 1) - 1),
                       ": not valid JSON: ", fault.substr(0, 2 * line_width),
                       "; check the commas, quotes and brackets just before");
        return false;
    }

    Result<Json> take() { return std::move(result_); }

private:
    bool add(Json json) {
        if (open_.empty()) {
            result_ = std::move(json);
        } else if (auto* const array = std::get_if<JsonArray>(&open_.back().value)) {
            array->push_back(std::move(json));
        } else {
            std::get<JsonObject>(open_.back().value).back().value = std::move(json);
        }
        return true;
    }

    bool open(Json json) {
        if (open_.size() == max_depth) {
            result_ = fail("brackets nest more than ", max_depth, " deep, and functions may nest ",
                           max_graph_nesting, "; flatten the document");
            return false;
        }
        open_.push_back(std::move(json));
        return true;
    }

    bool close() {
        Json done = std::move(open_.back());
        open_.pop_back();
        return add(std::move(done));
    }

    std::string_view text_;
    std::vector<Json> open_;
    Result<Json> result_;
};

std::string escaped(const std::string& text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string format_plain(const Json& json) {
    if (const auto* const number = json.as<double>()) {
        const bool whole = *number == std::floor(*number) && std::abs(*number) < 1e15;
        return whole ? concat(static_cast<long long>(*number)) : concat(*number);
    }
    const auto* const text = json.as<std::string>();
    return text != nullptr ? escaped(*text) : json.describe();
}

/// `used` is how much of the line is taken already.
std::string format(const Json& json, std::size_t indent, std::size_t used) {
    const auto* const array = json.as<JsonArray>();
    const auto* const object = json.as<JsonObject>();
    if (array == nullptr && object == nullptr) {
        return format_plain(json);
    }
    const std::size_t inner = indent + 2;
    std::vector<std::string> items;
    std::size_t width = used;
    bool only_numbers = array != nullptr;
    for (std::size_t i = 0; i < (array != nullptr ? array->size() : object->size()); ++i) {
        const std::string label = array != nullptr ? "" : escaped((*object)[i].key) + ": ";
        const Json& item = array != nullptr ? (*array)[i] : (*object)[i].value;
        items.push_back(label + format(item, inner, inner + label.size()));
        width += items.back().size() + 2;
        only_numbers = only_numbers && item.as<double>() != nullptr;
    }

    const bool one_line = width < line_width && indent > 0;
    std::string text = array != nullptr ? "[" : "{";
    std::size_t column = line_width;
    for (std::size_t i = 0; i < items.size(); ++i) {
        text += i > 0 ? "," : "";
        if (one_line || (only_numbers && column + items[i].size() + 2 < line_width)) {
            text += i > 0 ? " " : "";
        } else {
            text += '\n' + std::string(inner, ' ');
            column = inner;
        }
        text += items[i];
        column += items[i].size() + 2;
    }
    text += one_line ? "" : '\n' + std::string(indent, ' ');
    return text + (array != nullptr ? ']' : '}');
}

}  // namespace

Result<Json> parse_json(std::string_view bytes) {
    KARST_ASSIGN(const std::string text, decode_text(bytes));
    std::string strict = text;
    blank_extensions(strict);
    TreeBuilder builder(text);
    nlohmann::json::sax_parse(strict, &builder);
    return builder.take();
}

std::string format_json_line(const Json& json) {
    std::string items;
    if (const auto* const array = json.as<JsonArray>()) {
        for (const Json& item : *array) {
            items += (items.empty() ? "" : ", ") + format_json_line(item);
        }
        return '[' + items + ']';
    }
    if (const auto* const object = json.as<JsonObject>()) {
        for (const auto& [key, value] : *object) {
            items += (items.empty() ? "" : ", ") + escaped(key) + ": " + format_json_line(value);
        }
        return '{' + items + '}';
    }
    return format_plain(json);
}

std::string format_json_at(const Json& json, std::size_t indent, std::size_t used) {
    return format(json, indent, used);
}

std::string format_json(const Json& json) {
    return format(json, 0, 0) + '\n';
}

}  // namespace karst::graph
