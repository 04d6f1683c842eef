#include "integrations/c/src/calls.hpp"

#include <unordered_map>

#include "core/src/os/per_thread.hpp"
#include "karst/core/thread_memory.hpp"

namespace karst::capi {
namespace {

struct Registry {
    struct Entry {
        std::string_view kind;
        std::shared_ptr<void> object;
    };

    std::mutex mutex;
    std::unordered_map<std::uint64_t, Entry> entries;
    std::uint64_t last_id = 0;
};

/// Never destroyed: a terrain that the host leaves behind must not be closed after its threads'
/// libraries are.
Registry& registry() {
    static auto* const one = new Registry();
    return *one;
}

struct LastError {
    Error error;
};

const Error& last_error() {
    // A string holds this few letters without allocating.
    static const Error without_memory{"out of memory", ErrorCode::out_of_memory};
    const auto* const last = os::per_thread<LastError>();
    return last != nullptr ? last->error : without_memory;
}

static_assert(to_c_code(ErrorCode::other) == KARST_ERROR_OTHER &&
              to_c_code(ErrorCode::bad_input) == KARST_ERROR_BAD_INPUT &&
              to_c_code(ErrorCode::not_found) == KARST_ERROR_NOT_FOUND &&
              to_c_code(ErrorCode::damaged) == KARST_ERROR_DAMAGED &&
              to_c_code(ErrorCode::locked) == KARST_ERROR_LOCKED &&
              to_c_code(ErrorCode::disk_full) == KARST_ERROR_DISK_FULL &&
              to_c_code(ErrorCode::out_of_memory) == KARST_ERROR_OUT_OF_MEMORY &&
              to_c_code(ErrorCode::newer_version) == KARST_ERROR_NEWER_VERSION);

/// Even wording the message may run out of memory.
template <class... Parts>
karst_status refuse_input(karst_status status, const Parts&... parts) {
    return refuse(status, without_exceptions([&]() -> Result<> { return fail(parts...); }).error());
}

}  // namespace

std::uint64_t add_object(std::string_view kind, std::shared_ptr<void> object) {
    const std::lock_guard lock(registry().mutex);
    registry().entries[++registry().last_id] = {kind, std::move(object)};
    return registry().last_id;
}

std::shared_ptr<void> find_object(std::string_view kind, std::uint64_t id) {
    const std::lock_guard lock(registry().mutex);
    const auto found = registry().entries.find(id);
    return found != registry().entries.end() && found->second.kind == kind ? found->second.object
                                                                           : nullptr;
}

bool remove_object(std::uint64_t id) {
    decltype(Registry::entries)::node_type removed;  // Destroyed after the lock is released.
    const std::lock_guard lock(registry().mutex);
    removed = registry().entries.extract(id);
    return !removed.empty();
}

karst_status refuse(karst_status status, Error error) {
    if (auto* const last = os::per_thread<LastError>()) {
        last->error = std::move(error);
    }
    return status;
}

karst_status refuse_handle(std::string_view kind, std::uint64_t id) {
    return refuse_input(KARST_BAD_HANDLE, "there is no ", kind, " with the handle ", id,
                        "; use one that was made as a ", kind, ", and has not been destroyed");
}

karst_status refuse_null_pointer() {
    return refuse_input(KARST_NULL_POINTER, "a pointer is null; karst.h says which ones may be");
}

}  // namespace karst::capi

const char* karst_last_error() {
    return karst::capi::last_error().message.c_str();
}

karst_error_code karst_last_error_code() {
    return karst::capi::to_c_code(karst::capi::last_error().code);
}

void karst_release_thread_memory() {
    karst::release_thread_memory();
}

const char* karst_version() {
    return KARST_VERSION;
}
