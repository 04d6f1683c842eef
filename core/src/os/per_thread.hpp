// An object for each thread, which ends with its thread.
#pragma once

#ifdef __MINGW32__
#include <cxxabi.h>

#include <new>

extern "C" void* __dso_handle;
#endif

namespace karst::os {

/// There is one of each type. Null if there is no memory for it, which only happens with MinGW.
template <class T>
T* per_thread() {
#ifdef __MINGW32__
    // MinGW frees a thread's storage before it runs the destructors of what is in it (GCC bug
    // 83562). So only a pointer is kept there.
    thread_local T* object = nullptr;
    if (object == nullptr) {
        object = new (std::nothrow) T();
        abi::__cxa_thread_atexit([](void* ended) { delete static_cast<T*>(ended); }, object,
                                 &__dso_handle);
    }
    return object;
#else
    thread_local T object;
    return &object;
#endif
}

}  // namespace karst::os
