// In a DLL, the workers must find their code after FreeLibrary(), so the DLL is pinned. When the
// process ends, Windows stops them before it destroys the DLL's static objects. A program's own
// static objects are destroyed while the workers still run, and those of a static TBB are among
// them. So there the workers are ended first.
//
// Until then they are kept. TBB would end them when the last thread that used it ends, and with
// MinGW's thread library, that thread and a worker can then wait for each other for ever.
#include <oneapi/tbb/global_control.h>

#include <cstdlib>
#include <mutex>

#include "core/src/os/windows_calls.hpp"
#include "terrain/src/worker_exit.hpp"

namespace karst::terrain {
namespace {

#ifdef KARST_TBB_IS_STATIC
constexpr bool is_tbb_static = true;
#else
constexpr bool is_tbb_static = false;
#endif

/// The workers live as long as this handle. It is never destroyed: in a DLL, that would be after
/// Windows has stopped them.
tbb::task_scheduler_handle& keep_workers() {
    static auto* const scheduler = new tbb::task_scheduler_handle(tbb::attach{});
    return *scheduler;
}

/// It does nothing while a terrain or an arena of the host's still exists.
void end_workers() {
    tbb::finalize(keep_workers(), std::nothrow);
}

/// The DLL or the program that holds this code.
HMODULE pin_own_module() {
    static const wchar_t inside = 0;
    HMODULE own = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       &inside, &own);
    return own;
}

}  // namespace

void prepare_workers_for_exit() {
    static std::once_flag once;
    std::call_once(once, [] {
        const bool is_in_the_program = pin_own_module() == GetModuleHandleW(nullptr);
        if (is_tbb_static) {
            keep_workers();
        }
        if (is_in_the_program && is_tbb_static) {
            std::atexit(end_workers);
        }
    });
}

}  // namespace karst::terrain
