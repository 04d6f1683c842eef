// The part of GDExtension, Godot's C interface, that the addon uses. Godot 4.4 has all of it.
//
// Numbers and layouts are Godot's, as its gdextension_interface.h gives them. An untyped pointer
// points to one of the engine's own values: a String, a StringName, a Variant or an Object.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

namespace karst::godot {

/// What a Variant holds. As the type of an argument, `nil` means any.
enum class Type : std::int32_t {
    nil = 0,
    boolean = 1,
    integer = 2,
    real = 3,
    string = 4,
    vector2 = 5,
    vector3 = 9,
    vector3i = 10,
    vector4 = 12,
    vector4i = 13,
    aabb = 16,
    transform3d = 18,
    color = 20,
    string_name = 21,
    rid = 23,
    object = 24,
    dictionary = 27,
    array = 28,
    byte_array = 29,
    float32_array = 32,
    vector2_array = 35,
    vector3_array = 36,
    color_array = 37,
};
inline constexpr std::size_t type_count = 39;

using Flag = std::uint8_t;  ///< Godot's boolean.

struct CallError {
    enum class Kind : std::int32_t { none, no_method, bad_argument, too_many, too_few };

    Kind kind = Kind::none;
    std::int32_t argument = 0;
    std::int32_t expected = 0;  ///< A Type, or a count of arguments.
};

struct PropertyInfo {
    Type type = Type::nil;
    const void* name = nullptr;
    const void* class_name = nullptr;
    std::uint32_t hint = 0;
    const void* hint_text = nullptr;
    std::uint32_t usage = 0;
};

struct MethodInfo {
    const void* name = nullptr;
    void* context = nullptr;
    /// With Variants, which nobody has checked.
    void (*call)(void* context, void* instance, const void* const* arguments, std::int64_t count,
                 void* result, CallError* error) = nullptr;
    /// With bare values of the declared types.
    void (*typed_call)(void* context, void* instance, const void* const* arguments,
                       void* result) = nullptr;
    std::uint32_t flags = 1;
    Flag has_result = 0;
    const PropertyInfo* result = nullptr;
    std::int32_t result_metadata = 0;
    std::uint32_t argument_count = 0;
    const PropertyInfo* arguments = nullptr;
    const std::int32_t* argument_metadata = nullptr;
    std::uint32_t default_count = 0;
    const void* const* defaults = nullptr;
};

/// Version 4 of Godot's structure.
struct ClassInfo {
    Flag is_virtual = 0;
    Flag is_abstract = 0;
    Flag is_exposed = 1;
    Flag is_runtime = 0;
    const void* icon_path = nullptr;
    std::array<void*, 11> unused_object_hooks{};
    void* (*create)(void* context, Flag notify) = nullptr;
    void (*destroy)(void* context, void* instance) = nullptr;
    std::array<void*, 4> unused_class_hooks{};
    void* context = nullptr;
};

enum class StartLevel : std::int32_t { core, servers, scene, editor };

struct StartInfo {
    StartLevel first_level = StartLevel::scene;
    void* context = nullptr;
    void (*start)(void* context, StartLevel level) = nullptr;
    void (*stop)(void* context, StartLevel level) = nullptr;
};

using AnyFunction = void (*)();
using FindFunction = AnyFunction (*)(const char* name);

/// The engine's functions. A `result` is uninitialised memory.
struct Interface {
    using Print = void (*)(const char* text, const char* function, const char* file,
                           std::int32_t line, Flag notify_editor);
    using Construct = void (*)(void* result, const void* from);
    using Destroy = void (*)(void* value);
    using Element = void* (*)(void* array, std::int64_t index);

    void* library = nullptr;

    Print print_error = nullptr;

    Construct variant_new_copy = nullptr;
    Destroy variant_destroy = nullptr;
    Type (*variant_get_type)(const void* variant) = nullptr;
    void (*variant_get_type_name)(Type type, void* result) = nullptr;
    Flag (*variant_can_convert_strict)(Type from, Type to) = nullptr;
    void (*variant_construct)(Type type, void* result, const void* const* arguments,
                              std::int32_t count, CallError* error) = nullptr;
    void (*variant_call)(void* self, const void* method, const void* const* arguments,
                         std::int64_t count, void* result, CallError* error) = nullptr;
    void (*variant_get)(const void* self, const void* key, void* result, Flag* found) = nullptr;
    void (*variant_set)(void* self, const void* key, const void* value, Flag* done) = nullptr;
    std::uint64_t (*variant_get_object_instance_id)(const void* variant) = nullptr;

    std::int64_t (*string_new_with_utf8_chars_and_len2)(void* result, const char* text,
                                                        std::int64_t size) = nullptr;
    std::int64_t (*string_to_utf8_chars)(const void* self, char* text, std::int64_t room) = nullptr;
    void (*string_name_new_with_latin1_chars)(void* result, const char* text,
                                              Flag is_static) = nullptr;

    void* (*global_get_singleton)(const void* name) = nullptr;
    void* (*classdb_construct_object2)(const void* class_name) = nullptr;
    void* (*object_get_instance_from_id)(std::uint64_t id) = nullptr;
    void (*object_set_instance)(void* object, const void* class_name, void* instance) = nullptr;
    void (*object_set_instance_binding)(void* object, const void* token, void* binding,
                                        const void* hooks) = nullptr;
    void* (*object_get_instance_binding)(void* object, const void* token,
                                         const void* hooks) = nullptr;

    void (*classdb_register_extension_class4)(void* library, const void* name, const void* parent,
                                              const ClassInfo* info) = nullptr;
    void (*classdb_register_extension_class_method)(void* library, const void* class_name,
                                                    const MethodInfo* info) = nullptr;
    void (*classdb_register_extension_class_integer_constant)(void* library, const void* class_name,
                                                              const void* enum_name,
                                                              const void* name, std::int64_t value,
                                                              Flag is_bit_field) = nullptr;
    void (*classdb_unregister_extension_class)(void* library, const void* name) = nullptr;

    /// Null outside the editor.
    void (*editor_help_load_xml_from_utf8_chars)(const char* xml) = nullptr;

    // By Type. An entry is null where Godot has or needs none.
    std::array<Construct, type_count> wrap{};    ///< A Variant from a bare value.
    std::array<Construct, type_count> unwrap{};  ///< A bare value from a Variant of that type.
    std::array<Destroy, type_count> destroy{};
    std::array<void* (*)(const void* variant), type_count> value_in{};
    std::array<Element, type_count> element{};  ///< Of a packed array, to write to.
    std::array<Element, type_count> const_element{};
};

/// The addon's entry point fills it, before anything else runs.
[[nodiscard]] const Interface& engine();

/// False if this Godot lacks a function, which it then names.
[[nodiscard]] bool load_interface(FindFunction find, void* library);

/// Looks up what only the editor has. Godot offers that later than the rest.
void load_editor_interface();

/// Shows an error in Godot's output and debugger. Thread-safe.
void print_error(const std::string& message);

}  // namespace karst::godot
