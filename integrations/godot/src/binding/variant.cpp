#include "integrations/godot/src/binding/variant.hpp"

#include <new>

namespace karst::godot {
namespace {

std::size_t index_of(Type type) {
    return static_cast<std::size_t>(type);
}

/// One of Godot's bare Strings. All zeros is the empty one.
class BareString {
public:
    BareString() = default;
    BareString(const BareString&) = delete;
    BareString& operator=(const BareString&) = delete;
    ~BareString() { engine().destroy[index_of(Type::string)](&handle_); }

    [[nodiscard]] void* pointer() { return &handle_; }

    [[nodiscard]] std::string text() const {
        std::string utf8(engine().string_to_utf8_chars(&handle_, nullptr, 0), '\0');
        engine().string_to_utf8_chars(&handle_, utf8.data(), std::ssize(utf8));
        return utf8;
    }

private:
    void* handle_ = nullptr;
};

std::string name_of(Type type) {
    if (type == Type::nil) {
        return "null";
    }
    BareString name;
    engine().variant_get_type_name(type, name.pointer());
    return name.text();
}

}  // namespace

Variant::~Variant() {
    // Most Variants end as null, by a move or as the result of a call.
    if (bytes_ != decltype(bytes_){}) {
        engine().variant_destroy(this);
    }
}

Variant::Variant(const Variant& other) {
    engine().variant_new_copy(this, &other);
}

Variant::Variant(std::string_view text) {
    BareString string;
    if (!text.empty()) {
        engine().string_new_with_utf8_chars_and_len2(string.pointer(), text.data(),
                                                     std::ssize(text));
    }
    engine().wrap[index_of(Type::string)](this, string.pointer());
}

Variant Variant::wrap(Type type, const void* value) {
    if (type == Type::nil) {
        return *static_cast<const Variant*>(value);
    }
    Variant result;
    engine().wrap[index_of(type)](&result, value);
    return result;
}

Variant Variant::empty(Type type) {
    Variant result;
    CallError error;
    engine().variant_construct(type, &result, nullptr, 0, &error);
    return result;
}

Variant Variant::singleton(const Name& name) {
    void* const found = engine().global_get_singleton(name.pointer());
    if (found == nullptr) {
        refuse("this build of Godot has no ", name.text(), "; use one that has");
    }
    return wrap(Type::object, &found);
}

Variant Variant::dictionary(std::initializer_list<std::pair<const char*, Variant>> entries) {
    Variant result = empty(Type::dictionary);
    for (const auto& [key, value] : entries) {
        result.set(key, value);
    }
    return result;
}

Variant Variant::array_of(const std::vector<std::string>& texts) {
    return array_of(texts, [](const std::string& text) { return Variant(text); });
}

Variant Variant::sized(Type type, std::size_t count) {
    Variant array = empty(type);
    if (array.call("resize"_name, count).as<std::int64_t>() != 0) {
        throw std::bad_alloc();
    }
    return array;
}

Variant Variant::bytes(std::span<const std::byte> contents) {
    Variant array = packed<char>(contents.size());
    std::copy(contents.begin(), contents.end(),
              std::as_writable_bytes(array.writable<char>()).begin());
    return array;
}

void Variant::expect(Type wanted, std::string_view what) const {
    const Type held = type();
    if (held != wanted && engine().variant_can_convert_strict(held, wanted) == 0) {
        refuse(what, " is ", name_of(held), "; pass ", name_of(wanted));
    }
}

void Variant::unwrap(Type wanted, void* result) const {
    if (type() == wanted) {
        engine().unwrap[index_of(wanted)](result, this);
        return;
    }
    expect(wanted, "a value");
    const void* const self = this;
    Variant converted;
    CallError error;
    engine().variant_construct(wanted, &converted, &self, 1, &error);
    if (converted.type() != wanted) {
        refuse("a value is ", name_of(type()), "; pass ", name_of(wanted));
    }
    engine().unwrap[index_of(wanted)](result, &converted);
}

std::string Variant::text() const {
    BareString string;
    unwrap(Type::string, string.pointer());
    return string.text();
}

std::vector<Variant> Variant::items() const {
    expect(Type::array, "a list");
    std::vector<Variant> all(call("size"_name).as<std::int64_t>());
    for (std::size_t index = 0; index < all.size(); ++index) {
        all[index] = (*this)[index];
    }
    return all;
}

std::pair<void*, std::size_t> Variant::first_element(Type wanted, bool to_write) const {
    if (type() != wanted) {
        refuse("an array is ", name_of(type()), "; pass ", name_of(wanted));
    }
    const auto count = static_cast<std::size_t>(call("size"_name).as<std::int64_t>());
    if (count == 0) {
        return {nullptr, 0};
    }
    const auto& element = to_write ? engine().element : engine().const_element;
    return {element[index_of(wanted)](engine().value_in[index_of(wanted)](this), 0), count};
}

std::string Variant::byte_string() const {
    const std::span<const char> contents = elements<char>();
    return {contents.begin(), contents.end()};
}

Variant Variant::operator[](const Variant& key) const {
    if (is_null_object()) {
        return {};
    }
    Variant value;
    Flag found = 0;
    engine().variant_get(this, &key, &value, &found);
    return found != 0 ? std::move(value) : Variant();
}

void Variant::set(const Variant& key, const Variant& value) {
    Flag done = 0;
    if (!is_null_object()) {
        engine().variant_set(this, &key, &value, &done);
    }
    if (done == 0) {
        refuse("cannot set an entry of ", name_of(type()), "; pass a Dictionary");
    }
}

void* Variant::object() const {
    if (type() != Type::object) {
        return nullptr;
    }
    return engine().object_get_instance_from_id(engine().variant_get_object_instance_id(this));
}

bool Variant::is_null_object() const {
    return type() == Type::object && object() == nullptr;
}

Variant Variant::call_with(const Name& method, std::span<const void* const> arguments) const {
    // Only Godot's builds for debugging check this themselves.
    if (is_null_object()) {
        refuse("cannot call ", method.text(), "() of an object that is null or has been freed");
    }
    Variant result;
    CallError error;
    engine().variant_call(bytes_.data(), method.pointer(), arguments.data(), std::ssize(arguments),
                          &result, &error);
    if (error.kind == CallError::Kind::no_method) {
        refuse(name_of(type()), " has no method ", method.text(), "()");
    }
    if (error.kind != CallError::Kind::none) {
        refuse(method.text(), "() does not take the ", arguments.size(),
               " arguments that Karst gives it; check their number and their types");
    }
    return result;
}

}  // namespace karst::godot
