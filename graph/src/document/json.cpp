#include "graph/src/document/json.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/src/fail.hpp"

namespace karst::graph {
namespace {

template <class T>
Result<> read_as(const Json& json, T& target, std::string_view wanted) {
    const T* const value = json.as<T>();
    if (value == nullptr) {
        return fail("found ", json.describe(), "; write ", wanted);
    }
    target = *value;
    return {};
}

template <class Whole>
Result<> read_whole(const Json& json, Whole& number) {
    using Limits = std::numeric_limits<Whole>;
    double wide = 0;
    KARST_TRY(json.read(wide));
    if (wide != std::floor(wide) || wide < Limits::min() || wide > Limits::max()) {
        return fail("found ", json.describe(), "; write a whole number from ", Limits::min(),
                    " to ", Limits::max());
    }
    number = static_cast<Whole>(wide);
    return {};
}

template <class Vector>
Result<> read_three(const Json& json, Vector& vector) {
    const auto* const array = json.as<JsonArray>();
    if (array == nullptr || array->size() != 3) {
        return fail("found ", json.describe(), "; write three numbers, as in [0, 10, 0]");
    }
    for (int axis = 0; axis < 3; ++axis) {
        KARST_TRY((*array)[axis].read(vector[axis]));
    }
    return {};
}

template <class Item>
Result<> read_list(const Json& json, std::vector<Item>& items, std::string_view wanted) {
    const auto* const array = json.as<JsonArray>();
    if (array == nullptr) {
        return fail("found ", json.describe(), "; write ", wanted);
    }
    items.resize(array->size());
    for (std::size_t i = 0; i < items.size(); ++i) {
        KARST_TRY((*array)[i].read(items[i]));
    }
    return {};
}

}  // namespace

bool operator==(const Json& a, const Json& b) {
    return a.value == b.value;
}

bool operator==(const JsonMember& a, const JsonMember& b) {
    return a.key == b.key && a.value == b.value;
}

const Json* Json::find(std::string_view key) const {
    if (const auto* const object = as<JsonObject>()) {
        for (const JsonMember& member : *object) {
            if (same_name(member.key, key)) {
                return &member.value;
            }
        }
    }
    return nullptr;
}

std::string Json::describe() const {
    if (const auto* const number = as<double>()) {
        return concat("the number ", *number);
    }
    if (const auto* const text = as<std::string>()) {
        return "the text " + quote(*text);
    }
    if (const auto* const flag = as<bool>()) {
        return *flag ? "true" : "false";
    }
    if (const auto* const array = as<JsonArray>()) {
        return concat("a list of ", array->size());
    }
    return as<JsonObject>() != nullptr ? "an object" : "null";
}

Result<> Json::check_keys(std::span<const std::string_view> keys) const {
    const auto* const object = as<JsonObject>();
    if (object == nullptr) {
        return fail("found ", describe(), "; write an object such as {", quote(keys[0]), ": ...}");
    }
    for (const JsonMember& member : *object) {
        const auto matches = [&](std::string_view key) { return same_name(key, member.key); };
        if (std::none_of(keys.begin(), keys.end(), matches)) {
            return fail("unknown key ", quote(member.key), "; ", suggest(member.key, keys));
        }
        if (find(member.key) != &member.value) {
            return fail(quote(member.key), " is given twice; remove one");
        }
    }
    return {};
}

Result<> Json::read(double& number) const {
    return read_as(*this, number, "a number");
}

Result<> Json::read(float& number) const {
    double wide = 0;
    KARST_TRY(read(wide));
    if (std::abs(wide) > static_cast<double>(std::numeric_limits<float>::max())) {
        return fail(wide, " is too large; stay within 3e38");
    }
    number = static_cast<float>(wide);
    return {};
}

Result<> Json::read(int& number) const {
    return read_whole(*this, number);
}

Result<> Json::read(std::uint8_t& number) const {
    return read_whole(*this, number);
}

Result<> Json::read(std::uint16_t& number) const {
    return read_whole(*this, number);
}

Result<> Json::read(std::uint32_t& number) const {
    return read_whole(*this, number);
}

Result<> Json::read(bool& flag) const {
    return read_as(*this, flag, "true or false");
}

Result<> Json::read(std::string& text) const {
    return read_as(*this, text, "text in double quotes");
}

Result<> Json::read(Vec3d& vector) const {
    return read_three(*this, vector);
}

Result<> Json::read(Vec3i& vector) const {
    return read_three(*this, vector);
}

Result<> Json::read(Color& color) const {
    const auto* const text = as<std::string>();
    const std::string digits = text == nullptr ? "" : *text + (text->size() == 7 ? "ff" : "");
    std::uint32_t bits = 0;
    const char* const end = digits.data() + digits.size();
    if (digits.size() != 9 || digits[0] != '#' ||
        std::from_chars(digits.data() + 1, end, bits, 16).ptr != end) {
        return fail("found ", describe(), "; write six or eight hex digits, as in \"#5a7d32\"");
    }
    const auto byte = [bits](unsigned shift) { return static_cast<std::uint8_t>(bits >> shift); };
    color = {byte(24), byte(16), byte(8), byte(0)};
    return {};
}

Result<> Json::read(std::vector<float>& numbers) const {
    return read_list(*this, numbers, "a list of numbers");
}

Result<> Json::read(std::vector<Vec3d>& vectors) const {
    return read_list(*this, vectors, "a list such as [[0, 0, 0], [0, 10, 0]]");
}

Result<> Json::missing(std::string_view key) {
    return fail(quote(key), " is missing; add it");
}

Json to_json(const Vec3d& vector) {
    return {JsonArray{{vector.x}, {vector.y}, {vector.z}}};
}

Json to_json(const Color& color) {
    std::string text = "#";
    for (const std::uint8_t byte : {color.red, color.green, color.blue, color.alpha}) {
        text += {"0123456789abcdef"[byte / 16], "0123456789abcdef"[byte % 16]};
    }
    return {text};
}

Result<> Json::in_member(std::string_view key, Result<> result) {
    return within(quote(key), std::move(result));
}

double shortest(float number) {
    const double brief = parse_number(concat(number)).value_or(0);
    return static_cast<float>(brief) == number ? brief : static_cast<double>(number);
}

}  // namespace karst::graph
