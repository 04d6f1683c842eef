#include "graph/document/json.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/fail.hpp"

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

}  // namespace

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
    double wide = 0;
    KARST_TRY(read(wide));
    if (wide != std::floor(wide) || std::abs(wide) > std::numeric_limits<int>::max()) {
        return fail("found ", describe(), "; write a whole number that fits in 32 bits");
    }
    number = static_cast<int>(wide);
    return {};
}

Result<> Json::read(bool& flag) const {
    return read_as(*this, flag, "true or false");
}

Result<> Json::read(std::string& text) const {
    return read_as(*this, text, "text in double quotes");
}

Result<> Json::read(Vec3d& vector) const {
    const auto* const array = as<JsonArray>();
    if (array == nullptr || array->size() != 3) {
        return fail("found ", describe(), "; write three numbers, as in [0, 10, 0]");
    }
    for (int axis = 0; axis < 3; ++axis) {
        KARST_TRY((*array)[axis].read(vector[axis]));
    }
    return {};
}

Result<> Json::read(std::vector<float>& numbers) const {
    const auto* const array = as<JsonArray>();
    if (array == nullptr) {
        return fail("found ", describe(), "; write a list of numbers");
    }
    numbers.resize(array->size());
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        KARST_TRY((*array)[i].read(numbers[i]));
    }
    return {};
}

Result<> Json::in_member(std::string_view key, Result<> result) {
    return within(quote(key), std::move(result));
}

double shortest(float number) {
    const double brief = parse_number(concat(number)).value_or(0);
    return static_cast<float>(brief) == number ? brief : static_cast<double>(number);
}

}  // namespace karst::graph
