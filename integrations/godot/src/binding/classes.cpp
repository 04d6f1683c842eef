#include "integrations/godot/src/binding/classes.hpp"

#include <list>

#include "core/src/assert.hpp"

namespace karst::godot {
namespace {

constexpr std::size_t most_arguments = 8;

/// Godot holds pointers into these, from the start of the addon to its end.
std::list<BoundMethod> bound_methods;
std::vector<const BoundClass*> bound_classes;

/// Null if the method failed.
Variant run_method(const BoundMethod& method, void* instance, const Arguments& arguments) noexcept {
    auto& self = *static_cast<ScriptObject*>(instance);
    try {
        return method.invoke(self, arguments);
    } catch (...) {
        // If even that runs out of memory, the error is lost rather than the game.
        (void)without_exceptions([&, error = current_exception_as_error()]() -> Result<> {
            self.report(method.class_name, method.name, error.message);
            return {};
        });
    }
    return method.result_type.value_or(Type::nil) == Type::nil
               ? Variant()
               : Variant::empty(*method.result_type);
}

CallError check_arguments(const BoundMethod& method, std::span<const void* const> given) {
    const std::size_t most = method.argument_types.size();
    const std::size_t least = most - method.defaults.size();
    if (given.size() > most) {
        return {CallError::Kind::too_many, 0, static_cast<std::int32_t>(most)};
    }
    if (given.size() < least) {
        return {CallError::Kind::too_few, 0, static_cast<std::int32_t>(least)};
    }
    for (std::size_t index = 0; index < given.size(); ++index) {
        const Type wanted = method.argument_types[index];
        const Type held = static_cast<const Variant*>(given[index])->type();
        if (wanted != Type::nil && engine().variant_can_convert_strict(held, wanted) == 0) {
            return {CallError::Kind::bad_argument, static_cast<std::int32_t>(index),
                    static_cast<std::int32_t>(wanted)};
        }
    }
    return {};
}

void call_with_variants(void* context, void* instance, const void* const* arguments,
                        std::int64_t count, void* result, CallError* error) {
    const auto& method = *static_cast<const BoundMethod*>(context);
    const std::span given(arguments, static_cast<std::size_t>(count));
    *error = check_arguments(method, given);
    if (error->kind != CallError::Kind::none) {
        return;
    }
    std::array<const void*, most_arguments> all{};
    const std::size_t first_default = method.argument_types.size() - method.defaults.size();
    for (std::size_t index = 0; index < method.argument_types.size(); ++index) {
        all[index] = index < given.size() ? given[index] : &method.defaults[index - first_default];
    }
    *static_cast<Variant*>(result) = run_method(method, instance, {all.data(), true});
}

void call_with_values(void* context, void* instance, const void* const* arguments, void* result) {
    const auto& method = *static_cast<const BoundMethod*>(context);
    Variant value = run_method(method, instance, {arguments, false});
    if (!method.result_type || result == nullptr) {
        return;
    }
    if (*method.result_type == Type::nil) {
        *static_cast<Variant*>(result) = std::move(value);
        return;
    }
    // The result holds a value already.
    const auto type = static_cast<std::size_t>(*method.result_type);
    if (const Interface::Destroy destroy = engine().destroy[type]) {
        destroy(result);
    }
    KARST_ASSERT(value.type() == *method.result_type);
    engine().unwrap[type](result, &value);
}

void* create_instance(void* context, Flag /*notify*/) {
    static constexpr std::array<void*, 3> no_hooks{};
    const auto& bound = *static_cast<const BoundClass*>(context);
    ScriptObject* instance = nullptr;
    try {
        instance = bound.construct().release();
    } catch (...) {
        return nullptr;
    }
    void* const object = engine().classdb_construct_object2("RefCounted"_name.pointer());
    engine().object_set_instance(object, bound.engine_name->pointer(), instance);
    engine().object_set_instance_binding(object, &bound, instance, no_hooks.data());
    return object;
}

void destroy_instance(void* /*context*/, void* instance) {
    delete static_cast<ScriptObject*>(instance);
}

PropertyInfo describe_value(Type type, const Name& name) {
    static constexpr void* empty_string = nullptr;
    constexpr std::uint32_t usual = 6;               // Stored, and shown in the editor.
    constexpr std::uint32_t nil_is_any = 1U << 17U;  // PROPERTY_USAGE_NIL_IS_VARIANT
    return {.type = type,
            .name = name.pointer(),
            .class_name = &empty_string,
            .hint_text = &empty_string,
            .usage = type == Type::nil ? usual | nil_is_any : usual};
}

}  // namespace

void ScriptObject::report(const char* class_name, const char* method, const std::string& message) {
    print_error(concat(class_name, '.', method, "(): ", message));
}

void KeepsErrors::report(const char* /*class_name*/, const char* /*method*/,
                         const std::string& message) {
    keep_error(message);
}

void KeepsErrors::keep_error(std::string message) {
    const std::lock_guard lock(mutex_);
    errors_.push_back(std::move(message));
}

Variant KeepsErrors::take_errors() {
    const std::lock_guard lock(mutex_);
    return errors_.empty() ? Variant() : Variant::array_of(std::exchange(errors_, {}));
}

void register_class(BoundClass& bound) {
    bound.engine_name.emplace(bound.name);
    const ClassInfo info{.create = create_instance, .destroy = destroy_instance, .context = &bound};
    engine().classdb_register_extension_class4(engine().library, bound.engine_name->pointer(),
                                               "RefCounted"_name.pointer(), &info);
    bound_classes.push_back(&bound);
}

void register_method(const BoundClass& bound, BoundMethod method) {
    KARST_ASSERT(method.argument_names.size() == method.argument_types.size());
    KARST_ASSERT(method.argument_types.size() <= most_arguments);
    method.class_name = bound.name;
    BoundMethod& kept = bound_methods.emplace_back(std::move(method));

    const std::vector<Name> names(kept.argument_names.begin(), kept.argument_names.end());
    std::vector<PropertyInfo> arguments;
    for (std::size_t index = 0; index < names.size(); ++index) {
        arguments.push_back(describe_value(kept.argument_types[index], names[index]));
    }
    std::vector<const void*> defaults;
    for (const Variant& value : kept.defaults) {
        defaults.push_back(&value);
    }
    const Name name(kept.name);
    const PropertyInfo result = describe_value(kept.result_type.value_or(Type::nil), name);
    const std::array<std::int32_t, most_arguments> no_metadata{};
    const MethodInfo info{.name = name.pointer(),
                          .context = &kept,
                          .call = call_with_variants,
                          .typed_call = call_with_values,
                          .has_result = kept.result_type.has_value(),
                          .result = &result,
                          .argument_count = static_cast<std::uint32_t>(arguments.size()),
                          .arguments = arguments.data(),
                          .argument_metadata = no_metadata.data(),
                          .default_count = static_cast<std::uint32_t>(defaults.size()),
                          .defaults = defaults.data()};
    engine().classdb_register_extension_class_method(engine().library, bound.engine_name->pointer(),
                                                     &info);
}

void register_constant(const BoundClass& bound, const char* enum_name, const char* name,
                       std::int64_t value) {
    engine().classdb_register_extension_class_integer_constant(
        engine().library, bound.engine_name->pointer(), Name(enum_name).pointer(),
        Name(name).pointer(), value, 0);
}

void unregister_classes() {
    for (const BoundClass* bound : std::exchange(bound_classes, {})) {
        engine().classdb_unregister_extension_class(engine().library,
                                                    bound->engine_name->pointer());
    }
    bound_methods.clear();
}

std::vector<std::string_view> class_names() {
    std::vector<std::string_view> names;
    for (const BoundClass* bound : bound_classes) {
        names.emplace_back(bound->name);
    }
    return names;
}

Variant create_object(const BoundClass& bound) {
    void* const object = create_instance(const_cast<BoundClass*>(&bound), 0);
    if (object == nullptr) {
        throw std::bad_alloc();
    }
    return Variant::wrap(Type::object, &object);
}

ScriptObject& object_in(const Variant& value, const BoundClass& bound) {
    void* const object = value.object();
    void* const instance =
        object != nullptr ? engine().object_get_instance_binding(object, &bound, nullptr) : nullptr;
    if (instance == nullptr) {
        refuse("an argument is ", value.is_null() ? "null" : "of another class", "; pass a ",
               bound.name);
    }
    return *static_cast<ScriptObject*>(instance);
}

}  // namespace karst::godot
