// The C library's aligned memory, for tests that replace operator new.
#pragma once

#include <algorithm>
#include <cstdlib>

namespace karst::test {

/// Null if there is no room.
inline void* allocate_aligned(std::size_t size, std::size_t alignment) {
#ifdef _WIN32
    return _aligned_malloc(size, alignment);
#else
    void* memory = nullptr;
    return posix_memalign(&memory, std::max(alignment, sizeof(void*)), size) == 0 ? memory
                                                                                  : nullptr;
#endif
}

inline void free_aligned(void* memory) {
#ifdef _WIN32
    _aligned_free(memory);
#else
    std::free(memory);
#endif
}

}  // namespace karst::test
