// What every call of the C interface does: look up handles, check pointers, and report errors.
#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <mutex>

#include "core/src/fail.hpp"
#include "karst/core/chunk_key.hpp"
#include "karst/karst.h"

namespace karst::capi {

/// The objects behind handles. C has nowhere else to keep them, so this is Karst's only global
/// state. An id is never used twice.
[[nodiscard]] std::uint64_t add_object(std::string_view kind, std::shared_ptr<void> object);
/// Null if there is none of that kind.
[[nodiscard]] std::shared_ptr<void> find_object(std::string_view kind, std::uint64_t id);
/// Returns whether it was there. The object lives until the calls that use it have returned.
bool remove_object(std::uint64_t id);

karst_status refuse(karst_status status, Error error);
karst_status refuse_handle(std::string_view kind, std::uint64_t id);
karst_status refuse_null_pointer();

[[nodiscard]] constexpr karst_error_code to_c_code(ErrorCode code) {
    return static_cast<karst_error_code>(code);
}

/// Runs `work`, unless one of the pointers that it needs is null.
template <class Work>
karst_status call(std::initializer_list<const void*> needed, const Work& work) {
    if (std::find(needed.begin(), needed.end(), nullptr) != needed.end()) {
        return refuse_null_pointer();
    }
    Result<> result = public_call([&]() -> Result<> { return work(); });
    return result ? KARST_OK : refuse(KARST_FAILED, std::move(result.error()));
}

/// The same, with the object behind a handle.
template <class Object, class Work>
karst_status call_with(std::uint64_t id, std::initializer_list<const void*> needed,
                       const Work& work) {
    const auto object = std::static_pointer_cast<Object>(find_object(Object::kind, id));
    return object ? call(needed, [&] { return work(*object); }) : refuse_handle(Object::kind, id);
}

/// The same, when it is this thread's turn.
template <class Object, class Work>
karst_status call_in_turn(std::uint64_t id, std::initializer_list<const void*> needed,
                          const Work& work) {
    return call_with<Object>(id, needed, [&](Object& object) {
        const std::lock_guard lock(object.mutex);
        return work(object);
    });
}

template <class Object>
karst_status destroy(std::uint64_t id) {
    return call_with<Object>(id, {}, [&](const Object& /*object*/) {
        remove_object(id);
        return Result<>();
    });
}

template <class Number>
[[nodiscard]] glm::vec<3, Number> to_vector(const Number* parts) {
    return {parts[0], parts[1], parts[2]};
}

[[nodiscard]] inline Box to_box(const karst_box& box) {
    return {to_vector(box.min), to_vector(box.max)};
}

template <class Number>
void put_vector(const glm::vec<3, Number>& vector, Number* parts) {
    for (int axis = 0; parts != nullptr && axis < 3; ++axis) {
        parts[axis] = vector[axis];
    }
}

/// For the structs in which 0 stands for the default.
template <class Given, class Setting>
void unless_zero(Given value, Setting& setting) {
    if (value != 0) {
        setting = value;
    }
}

[[nodiscard]] inline karst_box to_c_box(const Box& box) {
    return {{box.min.x, box.min.y, box.min.z}, {box.max.x, box.max.y, box.max.z}};
}

[[nodiscard]] inline std::array<std::int32_t, 4> to_c_key(const ChunkKey& key) {
    return {key.index.x, key.index.y, key.index.z, key.lod};
}

/// Gives a value to a pointer that may be null.
template <class T, class Target>
Result<> put(const Result<T>& value, Target* target) {
    return value.map([&](const T& given) {
        if (target != nullptr) {
            *target = given;
        }
    });
}

}  // namespace karst::capi
