#include "errors/system_faults.hpp"

#include <cstddef>
#include <new>

#include "support/aligned_memory.hpp"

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
    void* const memory = allocate_aligned(size, alignment);
    if (memory == nullptr) {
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
    return karst::test::allocate_or_fail(size, static_cast<std::size_t>(alignment));
}
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
    return karst::test::allocate_aligned(size, alignof(std::max_align_t));
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
    karst::test::free_aligned(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
    karst::test::free_aligned(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
    karst::test::free_aligned(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/,
                                       std::align_val_t /*alignment*/) noexcept {
    karst::test::free_aligned(memory);
}
