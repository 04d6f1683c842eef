#include "terrain/counted_heap.hpp"

#include <algorithm>
#include <atomic>
#include <new>

#include "support/aligned_memory.hpp"

namespace karst::test {
namespace {

std::atomic<long> allocations_made = 0;
std::atomic<long> first_failure = 0;
std::atomic<long> failure_count = 0;
std::atomic<long> living = 0;
thread_local int own_work_depth = 0;

void* allocate(std::size_t size, std::size_t alignment) {
    if (own_work_depth == 0) {
        const long number = allocations_made++ - first_failure;
        if (number >= 0 && number < failure_count) {
            throw std::bad_alloc();
        }
    }
    ++living;
    return allocate_aligned(size, alignment);
}

void release(void* memory) {
    living -= memory != nullptr ? 1 : 0;
    free_aligned(memory);
}

}  // namespace

void fail_allocations(long successes, long failures) {
    first_failure = allocations_made + successes;
    failure_count = failures;
}

bool stop_failing_allocations() {
    failure_count = 0;
    return allocations_made > first_failure;
}

long living_allocations() {
    return living;
}

TestsOwnWork::TestsOwnWork() {
    ++own_work_depth;
}

TestsOwnWork::~TestsOwnWork() {
    --own_work_depth;
}

}  // namespace karst::test

// The standard library's forms for arrays, and those that do not throw, call these.
void* operator new(std::size_t size) {
    return karst::test::allocate(size, alignof(std::max_align_t));
}
void* operator new(std::size_t size, std::align_val_t alignment) {
    return karst::test::allocate(size, static_cast<std::size_t>(alignment));
}
void operator delete(void* memory) noexcept {
    karst::test::release(memory);
}
void operator delete(void* memory, std::size_t /*size*/) noexcept {
    karst::test::release(memory);
}
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
    karst::test::release(memory);
}
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
    karst::test::release(memory);
}
