#include "integrations/c/src/calls.hpp"

#include <unordered_map>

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

thread_local std::string last_error;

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

void remove_object(std::uint64_t id) {
    decltype(Registry::entries)::node_type removed;  // Destroyed after the lock is released.
    const std::lock_guard lock(registry().mutex);
    removed = registry().entries.extract(id);
}

karst_status refuse(karst_status status, std::string message) {
    last_error = std::move(message);
    return status;
}

karst_status refuse_handle(std::string_view kind, std::uint64_t id) {
    return refuse(KARST_BAD_HANDLE,
                  concat("there is no ", kind, " with the handle ", id,
                         "; use one that was made as a ", kind, ", and has not been destroyed"));
}

}  // namespace karst::capi

const char* karst_last_error() {
    return karst::capi::last_error.c_str();
}

const char* karst_version() {
    return KARST_VERSION;
}
