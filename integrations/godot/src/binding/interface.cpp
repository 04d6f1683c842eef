#include "integrations/godot/src/binding/interface.hpp"

#include "core/src/text.hpp"

namespace karst::godot {
namespace {

Interface loaded_interface;
FindFunction find_function = nullptr;

class FunctionLoader {
public:
    template <class Function>
    void operator()(Function& function, const char* name) {
        function = reinterpret_cast<Function>(find_function(name));
        if (function == nullptr) {
            missing = name;
        }
    }

    const char* missing = nullptr;
};

void load_type_tables(FunctionLoader& load, Interface& to) {
    Interface::Construct (*wrapper_for)(Type) = nullptr;
    Interface::Construct (*unwrapper_for)(Type) = nullptr;
    Interface::Destroy (*destructor_for)(Type) = nullptr;
    void* (*(*getter_for)(Type))(const void*) = nullptr;
    load(wrapper_for, "get_variant_from_type_constructor");
    load(unwrapper_for, "get_variant_to_type_constructor");
    load(destructor_for, "variant_get_ptr_destructor");
    load(getter_for, "variant_get_ptr_internal_getter");
    for (std::size_t number = 1; number < type_count && load.missing == nullptr; ++number) {
        const auto type = static_cast<Type>(number);
        to.wrap[number] = wrapper_for(type);
        to.unwrap[number] = unwrapper_for(type);
        to.destroy[number] = destructor_for(type);
        to.value_in[number] = getter_for(type);
    }

    const auto load_array = [&](Type type, const char* writer, const char* reader) {
        load(to.element[static_cast<std::size_t>(type)], writer);
        load(to.const_element[static_cast<std::size_t>(type)], reader);
    };
    load_array(Type::byte_array, "packed_byte_array_operator_index",
               "packed_byte_array_operator_index_const");
    load_array(Type::float32_array, "packed_float32_array_operator_index",
               "packed_float32_array_operator_index_const");
    load_array(Type::vector2_array, "packed_vector2_array_operator_index",
               "packed_vector2_array_operator_index_const");
    load_array(Type::color_array, "packed_color_array_operator_index",
               "packed_color_array_operator_index_const");
    load_array(Type::vector3_array, "packed_vector3_array_operator_index",
               "packed_vector3_array_operator_index_const");
}

}  // namespace

const Interface& engine() {
    return loaded_interface;
}

bool load_interface(FindFunction find, void* library) {
    find_function = find;
    loaded_interface.library = library;
    FunctionLoader load;
#define KARST_LOAD(name) load(loaded_interface.name, #name)
    KARST_LOAD(print_error);
    KARST_LOAD(variant_new_copy);
    KARST_LOAD(variant_destroy);
    KARST_LOAD(variant_get_type);
    KARST_LOAD(variant_get_type_name);
    KARST_LOAD(variant_can_convert_strict);
    KARST_LOAD(variant_construct);
    KARST_LOAD(variant_call);
    KARST_LOAD(variant_get);
    KARST_LOAD(variant_set);
    KARST_LOAD(variant_get_object_instance_id);
    KARST_LOAD(string_new_with_utf8_chars_and_len2);
    KARST_LOAD(string_to_utf8_chars);
    KARST_LOAD(string_name_new_with_latin1_chars);
    KARST_LOAD(global_get_singleton);
    KARST_LOAD(classdb_construct_object2);
    KARST_LOAD(object_get_instance_from_id);
    KARST_LOAD(object_set_instance);
    KARST_LOAD(object_set_instance_binding);
    KARST_LOAD(object_get_instance_binding);
    KARST_LOAD(classdb_register_extension_class4);
    KARST_LOAD(classdb_register_extension_class_method);
    KARST_LOAD(classdb_register_extension_class_integer_constant);
    KARST_LOAD(classdb_unregister_extension_class);
#undef KARST_LOAD
    load_type_tables(load, loaded_interface);
    if (load.missing != nullptr && loaded_interface.print_error != nullptr) {
        print_error(concat("Karst: this Godot has no ", load.missing, "; use Godot 4.4 or later"));
    }
    return load.missing == nullptr;
}

void load_editor_interface() {
    FunctionLoader()(loaded_interface.editor_help_load_xml_from_utf8_chars,
                     "editor_help_load_xml_from_utf8_chars");
}

void print_error(const std::string& message) {
    engine().print_error(message.c_str(), "Karst", "addons/karst", 0, 0);
}

}  // namespace karst::godot
