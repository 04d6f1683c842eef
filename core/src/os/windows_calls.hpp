// Calls to Windows, as results. Only files named *_windows.cpp include this, since <windows.h>
// defines many ordinary words as macros.
#pragma once

#ifndef NOMINMAX
#define NOMINMAX
#endif
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif
#include <windows.h>

#include <chrono>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>

#include "karst/core/result.hpp"

namespace karst::os {

/// Half of a surrogate pair, or a byte that is not UTF-8, becomes U+FFFD.
[[nodiscard]] std::string to_utf8(std::wstring_view text);
[[nodiscard]] std::wstring to_utf16(std::string_view text);

/// `code` is from GetLastError(). The common ones are worded as on POSIX.
[[nodiscard]] tl::unexpected<Error> windows_failure(DWORD code);

/// Virus scanners, search indexers and cloud drives open each file that has changed, and hold it
/// for a moment. This is how long Karst waits for them.
constexpr std::chrono::milliseconds patience_with_scanners{3000};

/// Repeats `call` while it returns false with one of the `passing` errors, and at most for
/// `patience`. Returns the last error, or ERROR_SUCCESS.
[[nodiscard]] DWORD call_patiently(std::initializer_list<DWORD> passing,
                                   const std::function<bool()>& call,
                                   std::chrono::milliseconds patience = patience_with_scanners);

[[nodiscard]] inline Result<> check_windows(DWORD code) {
    return code == ERROR_SUCCESS ? Result<>() : windows_failure(code);
}

struct CloseWindowsHandle {
    void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, CloseWindowsHandle>;

/// One try of CreateFileW(); null if it fails. As on POSIX, others may read, write, rename and
/// delete the file meanwhile. Child processes do not inherit the handle.
[[nodiscard]] Handle try_to_open(const std::filesystem::path& path, DWORD access, DWORD disposition,
                                 DWORD flags);

}  // namespace karst::os
