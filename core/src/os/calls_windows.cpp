#include <algorithm>
#include <array>
#include <optional>
#include <thread>

#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "core/src/os/windows_calls.hpp"
#include "core/src/system_errors.hpp"

namespace karst::os {
namespace {

/// ERROR_DISK_QUOTA_EXCEEDED, which MinGW's headers lack.
constexpr DWORD disk_quota_exceeded = 1295;

std::optional<std::errc> posix_cause_of(DWORD code) {
    switch (code) {
        case ERROR_FILE_NOT_FOUND:
        case ERROR_PATH_NOT_FOUND:
        case ERROR_INVALID_DRIVE:
        case ERROR_BAD_NETPATH:
        case ERROR_BAD_NET_NAME:
            return std::errc::no_such_file_or_directory;
        case ERROR_DIRECTORY:
            return std::errc::not_a_directory;
        case ERROR_ALREADY_EXISTS:
        case ERROR_FILE_EXISTS:
            return std::errc::file_exists;
        case ERROR_ACCESS_DENIED:
            return std::errc::permission_denied;
        case ERROR_DISK_FULL:
        case ERROR_HANDLE_DISK_FULL:
        case disk_quota_exceeded:
            return std::errc::no_space_on_device;
        case ERROR_FILE_TOO_LARGE:
            return std::errc::file_too_large;
        case ERROR_NOT_ENOUGH_MEMORY:
        case ERROR_OUTOFMEMORY:
            return std::errc::not_enough_memory;
        case ERROR_FILENAME_EXCED_RANGE:
            return std::errc::filename_too_long;
        default:
            return std::nullopt;
    }
}

/// In the user's language.
std::string message_of(DWORD code) {
    std::array<wchar_t, 512> buffer{};
    const DWORD length = FormatMessageW(
        FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
        nullptr, code, 0, buffer.data(), static_cast<DWORD>(buffer.size()), nullptr);
    std::string message = to_utf8({buffer.data(), length});
    message.erase(message.find_last_not_of(". ") + 1);
    return concat(message, message.empty() ? "" : ", ", "Windows error ", code);
}

}  // namespace

std::string to_utf8(std::wstring_view text) {
    // A unit of UTF-16 takes at most three bytes.
    std::string bytes(3 * text.size(), 0);
    bytes.resize(WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()),
                                     bytes.data(), static_cast<int>(bytes.size()), nullptr,
                                     nullptr));
    return bytes;
}

std::wstring to_utf16(std::string_view text) {
    std::wstring units(text.size(), 0);
    units.resize(MultiByteToWideChar(CP_UTF8, 0, text.data(), static_cast<int>(text.size()),
                                     units.data(), static_cast<int>(units.size())));
    return units;
}

tl::unexpected<Error> windows_failure(DWORD code) {
    if (const std::optional<std::errc> cause = posix_cause_of(code)) {
        return system_failure(std::make_error_code(*cause));
    }
    if (code == ERROR_SHARING_VIOLATION || code == ERROR_LOCK_VIOLATION ||
        code == ERROR_USER_MAPPED_FILE) {
        return fail(ErrorCode::locked, "another program has it open");
    }
    if (code == ERROR_INVALID_NAME) {
        return fail(R"(Windows allows none of <>:"|?* in a name, and at most 255 characters)");
    }
    return fail(ErrorCode::other, message_of(code));
}

DWORD call_patiently(std::initializer_list<DWORD> passing, const std::function<bool()>& call,
                     std::chrono::milliseconds patience) {
    using namespace std::chrono_literals;
    const auto deadline = std::chrono::steady_clock::now() + patience;
    for (auto pause = 1ms; !call(); pause = std::min(2 * pause, 100ms)) {
        const DWORD code = GetLastError();
        const bool may_pass = std::find(passing.begin(), passing.end(), code) != passing.end();
        if (!may_pass || std::chrono::steady_clock::now() >= deadline) {
            return code;
        }
        std::this_thread::sleep_for(pause);
    }
    return ERROR_SUCCESS;
}

Handle try_to_open(const std::filesystem::path& path, DWORD access, DWORD disposition,
                   DWORD flags) {
    HANDLE handle = INVALID_HANDLE_VALUE;
    DWORD code = ERROR_SUCCESS;
    {
        const std::filesystem::path spelled = path_to_open(path);
        handle = CreateFileW(spelled.c_str(), access,
                             FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                             disposition, flags, nullptr);
        code = GetLastError();
    }
    SetLastError(code);  // Freeing the path may have changed it.
    return Handle(handle != INVALID_HANDLE_VALUE ? handle : nullptr);
}

}  // namespace karst::os
