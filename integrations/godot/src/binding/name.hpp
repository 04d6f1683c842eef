// Godot's StringName, for the names that the addon's code spells out: "mesh_create"_name.
#pragma once

#include <algorithm>

#include "integrations/godot/src/binding/interface.hpp"

namespace karst::godot {

/// Godot keeps such a name until it exits, so it needs no destructor.
class Name {
public:
    /// `literal` is ASCII, and lasts as long as the program.
    explicit Name(const char* literal) : text_(literal) {
        engine().string_name_new_with_latin1_chars(&handle_, literal, 1);
    }

    [[nodiscard]] const void* pointer() const { return &handle_; }
    [[nodiscard]] const char* text() const { return text_; }

private:
    void* handle_ = nullptr;
    const char* text_;
};

template <std::size_t Size>
struct NameLiteral {
    constexpr NameLiteral(const char (&literal)[Size]) { std::copy_n(literal, Size, text.begin()); }

    std::array<char, Size> text{};
};

/// Each name is looked up once, when it is first used.
template <NameLiteral Literal>
[[nodiscard]] const Name& operator""_name() {
    static const Name name(Literal.text.data());
    return name;
}

}  // namespace karst::godot
