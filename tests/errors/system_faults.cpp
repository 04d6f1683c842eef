#include "errors/system_faults.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdlib>
#include <new>

namespace karst::test {

SystemFaults& system_faults() {
    thread_local SystemFaults faults;
    return faults;
}

namespace {

void* allocate_or_fail(std::size_t size, std::size_t alignment) {
    SystemFaults& faults = system_faults();
    if (faults.allocations_left == 0) {
        faults.has_refused_memory = true;
        faults.allocations_left = faults.stays_out_of_memory ? 0 : -1;
        throw std::bad_alloc();
    }
    if (faults.allocations_left > 0) {
        --faults.allocations_left;
    }
    void* memory = nullptr;
    if (posix_memalign(&memory, alignment, size) != 0) {
        throw std::bad_alloc();
    }
    return memory;
}

}  // namespace
}  // namespace karst::test

// Inlined, these would look to the compiler like a mix of new and free().
[[gnu::noinline]] void* operator new(std::size_t size) {
    return karst::test::allocate_or_fail(size, alignof(std::max_align_t));
}
[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
    return karst::test::allocate_or_fail(
        size, std::max(static_cast<std::size_t>(alignment), sizeof(void*)));
}
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
    return std::malloc(size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
    std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
    std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
    std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/,
                                       std::align_val_t /*alignment*/) noexcept {
    std::free(memory);
}

/// It syncs nothing, since these tests lose no power.
extern "C" int fsync(int fd) {
    struct stat status {};
    if (fstat(fd, &status) != 0) {
        return -1;
    }
    const karst::test::SystemFaults& faults = karst::test::system_faults();
    errno = S_ISDIR(status.st_mode) ? faults.folder_sync_errno : faults.file_sync_errno;
    return errno == 0 ? 0 : -1;
}
