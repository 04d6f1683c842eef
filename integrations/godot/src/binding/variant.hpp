// Any of Godot's values, and calls of its methods.
//
// Methods are called by name, as a script would. That costs a lookup, but needs no table of
// signatures, and so works in every Godot that has the method.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "integrations/godot/src/binding/name.hpp"
#include "integrations/godot/src/binding/refusal.hpp"
#include "integrations/godot/src/binding/values.hpp"

namespace karst::godot {

/// Copies share an array, a dictionary or an object, as in GDScript. A member that is given the
/// wrong type throws.
class Variant {
public:
    Variant() = default;
    ~Variant();
    Variant(const Variant& other);
    Variant(Variant&& other) noexcept : bytes_(std::exchange(other.bytes_, {})) {}
    Variant& operator=(Variant other) noexcept {
        std::swap(bytes_, other.bytes_);
        return *this;
    }

    template <Plain T>
    Variant(const T& value) : Variant(wrap(plain_type<T>, &value)) {}

    template <class T>
    requires(std::is_arithmetic_v<T> && !Plain<T>) Variant(T number)
        : Variant(static_cast<std::conditional_t<std::is_integral_v<T>, std::int64_t, double>>(
              number)) {}

    Variant(std::string_view text);
    Variant(const std::string& text) : Variant(std::string_view(text)) {}
    Variant(const char* text) : Variant(std::string_view(text)) {}
    Variant(const Name& name) : Variant(wrap(Type::string_name, name.pointer())) {}

    /// A copy of one of the engine's bare values.
    [[nodiscard]] static Variant wrap(Type type, const void* value);
    [[nodiscard]] static Variant empty(Type type);
    [[nodiscard]] static Variant singleton(const Name& name);

    [[nodiscard]] static Variant dictionary(
        std::initializer_list<std::pair<const char*, Variant>> entries = {});

    /// An Array of what `convert` makes of each item.
    template <class Items, class Convert>
    [[nodiscard]] static Variant array_of(const Items& items, const Convert& convert) {
        Variant array = empty(Type::array);
        for (const auto& item : items) {
            array.call("push_back"_name, convert(item));
        }
        return array;
    }
    [[nodiscard]] static Variant array_of(const std::vector<std::string>& texts);

    /// A packed array, to be filled through writable().
    template <class T>
    [[nodiscard]] static Variant packed(std::size_t count) {
        return sized(packed_type<T>, count);
    }
    [[nodiscard]] static Variant bytes(std::span<const std::byte> contents);

    [[nodiscard]] Type type() const { return engine().variant_get_type(this); }
    [[nodiscard]] bool is_null() const { return type() == Type::nil || is_null_object(); }

    /// It converts as a call in GDScript would, such as an int to a float.
    template <Plain T>
    [[nodiscard]] T as() const {
        T value{};
        unwrap(plain_type<T>, &value);
        return value;
    }
    [[nodiscard]] std::string text() const;

    /// The elements of an array of any kind.
    [[nodiscard]] std::vector<Variant> items() const;

    /// The elements of a packed array, for as long as it lives unchanged.
    template <class T>
    [[nodiscard]] std::span<const T> elements() const {
        const auto [first, count] = first_element(packed_type<T>, false);
        return {static_cast<const T*>(first), count};
    }
    template <class T>
    [[nodiscard]] std::span<T> writable() {
        const auto [first, count] = first_element(packed_type<T>, true);
        return {static_cast<T*>(first), count};
    }
    /// The contents of a PackedByteArray.
    [[nodiscard]] std::string byte_string() const;

    /// A dictionary's entry or an object's property. Null if there is none.
    [[nodiscard]] Variant operator[](const Variant& key) const;
    void set(const Variant& key, const Variant& value);

    /// The same as a number or the like, with its name in any error.
    template <class T>
    [[nodiscard]] T field(const char* name) const {
        const Variant value = (*this)[name];
        if constexpr (Plain<T>) {
            value.expect(plain_type<T>, name);
            return value.as<T>();
        } else if constexpr (std::is_integral_v<T>) {
            return in_range<T>(field<std::int64_t>(name), name);
        } else {
            return static_cast<T>(field<double>(name));
        }
    }
    template <class T>
    [[nodiscard]] std::optional<T> optional_field(const char* name) const {
        return (*this)[name].is_null() ? std::nullopt : std::optional<T>(field<T>(name));
    }

    template <class... Arguments>
    Variant call(const Name& method, const Arguments&... arguments) const {
        const std::array<Variant, sizeof...(Arguments)> values{Variant(arguments)...};
        std::array<const void*, sizeof...(Arguments)> pointers{};
        std::transform(values.begin(), values.end(), pointers.begin(),
                       [](const Variant& value) { return &value; });
        return call_with(method, pointers);
    }

    /// Writes a bare value of that type to uninitialised memory.
    void unwrap(Type wanted, void* result) const;

    /// Null if it holds no object, or one that has been freed.
    [[nodiscard]] void* object() const;

private:
    [[nodiscard]] static Variant sized(Type type, std::size_t count);
    [[nodiscard]] bool is_null_object() const;
    void expect(Type wanted, std::string_view what) const;
    [[nodiscard]] std::pair<void*, std::size_t> first_element(Type wanted, bool to_write) const;
    Variant call_with(const Name& method, std::span<const void* const> arguments) const;

    /// All zeros is null. The engine's calls take even a constant Variant as one to change.
    alignas(8) mutable std::array<std::byte, 24> bytes_{};
};

/// For a method's argument or result, so that scripts see its type.
template <Type Held>
struct Typed {
    static constexpr Type type = Held;
    Variant value;
};

}  // namespace karst::godot
