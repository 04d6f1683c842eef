// JSON as people write it: in any Unicode encoding, with comments and trailing commas.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "karst/core/coordinates.hpp"
#include "karst/core/materials.hpp"
#include "karst/core/result.hpp"

namespace karst::graph {

struct Json;
struct JsonMember;
using JsonArray = std::vector<Json>;
using JsonObject = std::vector<JsonMember>;  ///< In the order written.

/// Unlike std::monostate it is not trivial to copy. With GCC 12's library, a variant of only
/// trivial and standard types crashes if a copy of it runs out of memory.
struct JsonNull {
    JsonNull() = default;
    JsonNull(const JsonNull& /*other*/) noexcept {}
    JsonNull& operator=(const JsonNull&) = default;

    friend bool operator==(const JsonNull&, const JsonNull&) = default;
};

struct Json {
    std::variant<JsonNull, bool, double, std::string, JsonArray, JsonObject> value;

    template <class T>
    [[nodiscard]] const T* as() const {
        return std::get_if<T>(&value);
    }

    /// The member of an object with this key in any letter case, or null.
    [[nodiscard]] const Json* find(std::string_view key) const;

    /// For errors: "the number 3", "a list".
    [[nodiscard]] std::string describe() const;

    /// Fails unless this is an object whose keys are all among `keys`, each at most once.
    [[nodiscard]] Result<> check_keys(std::span<const std::string_view> keys) const;
    [[nodiscard]] Result<> check_keys(std::initializer_list<std::string_view> keys) const {
        return check_keys(std::span(keys.begin(), keys.end()));
    }

    /// Each fails, with the remedy, unless the value is of that kind.
    [[nodiscard]] Result<> read(double& number) const;
    [[nodiscard]] Result<> read(float& number) const;
    [[nodiscard]] Result<> read(int& number) const;
    [[nodiscard]] Result<> read(std::uint8_t& number) const;
    [[nodiscard]] Result<> read(std::uint16_t& number) const;
    [[nodiscard]] Result<> read(std::uint32_t& number) const;
    [[nodiscard]] Result<> read(bool& flag) const;
    [[nodiscard]] Result<> read(std::string& text) const;
    [[nodiscard]] Result<> read(Vec3d& vector) const;
    [[nodiscard]] Result<> read(Vec3i& vector) const;
    [[nodiscard]] Result<> read(Color& color) const;
    [[nodiscard]] Result<> read(std::vector<float>& numbers) const;
    [[nodiscard]] Result<> read(std::vector<Vec3d>& vectors) const;

    /// Reads a member that must be there.
    template <class T>
    [[nodiscard]] Result<> require(std::string_view key, T& target) const {
        return find(key) != nullptr ? read(key, target) : missing(key);
    }

    /// Reads a member if it is there, and else leaves `target` as it is.
    template <class T>
    [[nodiscard]] Result<> read(std::string_view key, T& target) const {
        const Json* const member = find(key);
        return member != nullptr ? in_member(key, member->read(target)) : Result<>{};
    }

    template <class T>
    [[nodiscard]] Result<> read(std::optional<T>& target) const {
        return read(target.emplace());
    }

private:
    static Result<> in_member(std::string_view key, Result<> result);
    static Result<> missing(std::string_view key);
};

struct JsonMember {
    std::string key;
    Json value;
};

/// The order of an object's members counts.
[[nodiscard]] bool operator==(const Json& a, const Json& b);
[[nodiscard]] bool operator==(const JsonMember& a, const JsonMember& b);

[[nodiscard]] Json to_json(const Vec3d& vector);
[[nodiscard]] Json to_json(const Color& color);

/// Errors give the line and column.
[[nodiscard]] Result<Json> parse_json(std::string_view bytes);

/// Indented, with each array or object on one line if it fits.
[[nodiscard]] std::string format_json(const Json& json);

/// The same for a value inside a document, without a line end. Its line is indented by `indent`
/// spaces, and `used` columns of it are taken already.
[[nodiscard]] std::string format_json_at(const Json& json, std::size_t indent, std::size_t used);

/// On one line, without a line end.
[[nodiscard]] std::string format_json_line(const Json& json);

/// The double with the fewest digits that is still this float.
[[nodiscard]] double shortest(float number);

}  // namespace karst::graph
