// Making C++ classes known to scripts.
//
// Each becomes a RefCounted. A method takes and gives Plain values, strings, Typed values and
// Variants; objects travel as Variants. If it throws, the script gets an error and a default value.
#pragma once

#include <memory>
#include <mutex>

#include "integrations/godot/src/binding/variant.hpp"

namespace karst::godot {

class ScriptObject {
public:
    virtual ~ScriptObject() = default;

    /// Hears why a method failed. The default prints it.
    virtual void report(const char* class_name, const char* method, const std::string& message);
};

/// For a class that only the addon's own scripts use. They collect its errors, to pass them on.
class KeepsErrors : public ScriptObject {
public:
    void report(const char* class_name, const char* method, const std::string& message) override;
    void keep_error(std::string message);

    /// An Array of the messages since the last call, or null if there are none.
    [[nodiscard]] Variant take_errors();

private:
    std::mutex mutex_;
    std::vector<std::string> errors_;
};

/// The arguments of one call: Variants, or bare values of the declared types.
struct Arguments {
    const void* const* pointers = nullptr;
    bool are_variants = false;

    template <class T>
    [[nodiscard]] static constexpr Type type_of() {
        if constexpr (std::is_void_v<T> || std::is_same_v<T, Variant>) {
            return Type::nil;
        } else if constexpr (std::is_same_v<T, std::string>) {
            return Type::string;
        } else if constexpr (Plain<T>) {
            return plain_type<T>;
        } else {
            return T::type;
        }
    }

    template <class T>
    [[nodiscard]] T get(std::size_t index) const {
        if constexpr (Plain<T>) {
            return are_variants ? static_cast<const Variant*>(pointers[index])->as<T>()
                                : *static_cast<const T*>(pointers[index]);
        } else {
            Variant value = Variant::wrap(are_variants ? Type::nil : type_of<T>(), pointers[index]);
            if constexpr (std::is_same_v<T, std::string>) {
                return value.text();
            } else {
                return T{std::move(value)};
            }
        }
    }
};

struct BoundMethod {
    const char* name = nullptr;
    std::vector<const char*> argument_names;
    std::vector<Variant> defaults;  ///< Of the last arguments.
    std::vector<Type> argument_types;
    std::optional<Type> result_type;
    Variant (*invoke)(ScriptObject& self, const Arguments& arguments) = nullptr;
    const char* class_name = nullptr;
};

/// Its address tells the classes apart.
struct BoundClass {
    const char* name = nullptr;
    std::unique_ptr<ScriptObject> (*construct)() = nullptr;
    std::optional<Name> engine_name;
};

void register_class(BoundClass& bound);
void register_method(const BoundClass& bound, BoundMethod method);
void register_constant(const BoundClass& bound, const char* enum_name, const char* name,
                       std::int64_t value);
void unregister_classes();
[[nodiscard]] std::vector<std::string_view> class_names();

[[nodiscard]] Variant create_object(const BoundClass& bound);
/// Throws if the value is not an object of that class.
[[nodiscard]] ScriptObject& object_in(const Variant& value, const BoundClass& bound);

/// The script class of T. Its constructor registers it.
template <class T>
class ScriptClass {
public:
    explicit ScriptClass(const char* name) {
        bound.name = name;
        bound.construct = []() -> std::unique_ptr<ScriptObject> { return std::make_unique<T>(); };
        register_class(bound);
        if constexpr (std::is_base_of_v<KeepsErrors, T>) {
            method<&KeepsErrors::take_errors>("take_errors");
        }
    }

    template <auto Method>
    ScriptClass& method(const char* name, std::vector<const char*> argument_names = {},
                        std::vector<Variant> defaults = {}) {
        BoundMethod described{name, std::move(argument_names), std::move(defaults)};
        describe<Method>(described, Method);
        register_method(bound, std::move(described));
        return *this;
    }

    ScriptClass& constant(const char* enum_name, const char* name, std::int64_t value) {
        register_constant(bound, enum_name, name, value);
        return *this;
    }

    [[nodiscard]] static Variant create() { return create_object(bound); }

    /// It lives as long as the Variant does.
    [[nodiscard]] static T& in(const Variant& value) {
        return static_cast<T&>(object_in(value, bound));
    }

private:
    template <auto Method, class Return, class... Parameters, std::size_t... Index>
    static Variant invoke(T& self, [[maybe_unused]] const Arguments& arguments,
                          std::index_sequence<Index...> /*indices*/) {
        const auto call = [&] {
            return (self.*Method)(arguments.get<std::decay_t<Parameters>>(Index)...);
        };
        if constexpr (std::is_void_v<Return>) {
            call();
            return {};
        } else if constexpr (std::is_constructible_v<Variant, Return>) {
            return call();
        } else {
            return call().value;
        }
    }

    template <auto Method, class Return, class... Parameters>
    static void describe_signature(BoundMethod& described) {
        described.argument_types = {Arguments::type_of<std::decay_t<Parameters>>()...};
        if (!std::is_void_v<Return>) {
            described.result_type = Arguments::type_of<Return>();
        }
        described.invoke = [](ScriptObject& self, const Arguments& arguments) {
            return invoke<Method, Return, Parameters...>(static_cast<T&>(self), arguments,
                                                         std::index_sequence_for<Parameters...>());
        };
    }

    // These two take the method's type apart, whether it is const or not.
    template <auto Method, class Owner, class Return, class... Parameters>
    static void describe(BoundMethod& described, Return (Owner::* /*method*/)(Parameters...)) {
        describe_signature<Method, Return, Parameters...>(described);
    }
    template <auto Method, class Owner, class Return, class... Parameters>
    static void describe(BoundMethod& described,
                         Return (Owner::* /*method*/)(Parameters...) const) {
        describe_signature<Method, Return, Parameters...>(described);
    }

    static inline BoundClass bound;
};

}  // namespace karst::godot
