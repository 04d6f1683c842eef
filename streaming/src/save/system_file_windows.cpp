#include <algorithm>

#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "core/src/os/windows_calls.hpp"
#include "core/src/system_errors.hpp"
#include "streaming/src/save/system_file.hpp"

namespace karst::streaming {
namespace {

namespace fs = std::filesystem;

/// One call moves a number of bytes that has 32 bits.
constexpr std::size_t most_bytes_at_once = std::size_t{1} << 30;

/// A lock on Windows keeps others from reading what it covers, and a backup reads every file. So
/// it covers one byte far past the end.
constexpr std::uint64_t locked_byte = std::uint64_t{1} << 40;

/// Windows takes a moment to release the locks of a process that has died.
constexpr std::chrono::milliseconds patience_with_a_lock{300};

/// With this, a call names its own place in the file, so threads need not share a position. The
/// handle is synchronous, so the call still returns only when it is done.
OVERLAPPED at_offset(std::uint64_t offset) {
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(offset);
    place.OffsetHigh = static_cast<DWORD>(offset >> 32U);
    return place;
}

/// For a call that returns a BOOL.
template <class Call>
Result<> check_call(std::initializer_list<DWORD> passing, const Call& call) {
    return without_exceptions([&] {
        return os::check_windows(os::call_patiently(passing, [&] { return call() != 0; }));
    });
}

class SystemFile final : public File {
public:
    explicit SystemFile(os::Handle handle) : handle_(std::move(handle)) {}
    ~SystemFile() override {
        // Closing would release it too, but not at once.
        if (is_locked_) {
            OVERLAPPED place = at_offset(locked_byte);
            UnlockFileEx(handle_.get(), 0, 1, 0, &place);
        }
    }
    SystemFile(const SystemFile&) = delete;
    SystemFile& operator=(const SystemFile&) = delete;

    [[nodiscard]] Result<std::uint64_t> size() const override {
        LARGE_INTEGER size{};
        KARST_TRY(check_call({}, [&] { return GetFileSizeEx(handle_.get(), &size); }));
        return size.QuadPart;
    }

    [[nodiscard]] Result<std::string> read(std::uint64_t offset, std::size_t count) const override {
        return without_exceptions([&]() -> Result<std::string> {
            std::string bytes(count, 0);
            std::size_t done = 0;
            for (DWORD last = 1; last > 0 && done < count; done += last) {
                const auto wanted = static_cast<DWORD>(std::min(count - done, most_bytes_at_once));
                KARST_TRY(check_call({ERROR_LOCK_VIOLATION}, [&] {
                    OVERLAPPED place = at_offset(offset + done);
                    return ReadFile(handle_.get(), &bytes[done], wanted, &last, &place) != 0 ||
                           GetLastError() == ERROR_HANDLE_EOF;
                }));
            }
            bytes.resize(done);
            return bytes;
        });
    }

    [[nodiscard]] Result<> write(std::uint64_t offset, std::string_view bytes) override {
        while (!bytes.empty()) {
            const auto wanted = static_cast<DWORD>(std::min(bytes.size(), most_bytes_at_once));
            DWORD done = 0;
            KARST_TRY(check_call({ERROR_LOCK_VIOLATION}, [&] {
                OVERLAPPED place = at_offset(offset);
                return WriteFile(handle_.get(), bytes.data(), wanted, &done, &place);
            }));
            bytes.remove_prefix(done);
            offset += done;
        }
        return {};
    }

    /// A file cannot shrink while a scanner has it mapped into memory.
    [[nodiscard]] Result<> truncate(std::uint64_t size) override {
        FILE_END_OF_FILE_INFO end{};
        end.EndOfFile.QuadPart = static_cast<LONGLONG>(size);
        return check_call({ERROR_USER_MAPPED_FILE}, [&] {
            return SetFileInformationByHandle(handle_.get(), FileEndOfFileInfo, &end, sizeof end);
        });
    }

    [[nodiscard]] Result<> sync() override {
        return check_call({}, [&] { return FlushFileBuffers(handle_.get()); });
    }

    [[nodiscard]] Result<> lock() {
        const auto try_to_lock = [&] {
            OVERLAPPED place = at_offset(locked_byte);
            return LockFileEx(handle_.get(), LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0,
                              1, 0, &place) != 0;
        };
        const DWORD code =
            os::call_patiently({ERROR_LOCK_VIOLATION}, try_to_lock, patience_with_a_lock);
        is_locked_ = code == ERROR_SUCCESS;
        if (code == ERROR_LOCK_VIOLATION) {
            return fail(ErrorCode::locked, "another writer has it open");
        }
        return os::check_windows(code);
    }

private:
    os::Handle handle_;
    bool is_locked_ = false;
};

}  // namespace

Result<std::unique_ptr<File>> open_system_file(const fs::path& path, Folder::Access access) {
    if (os::kind_of(path) == os::PathKind::folder) {
        return system_failure(std::make_error_code(std::errc::is_a_directory));
    }
    const bool is_writing = access != Folder::Access::read;
    os::Handle handle;
    // Access is also denied for the moment in which a file is replaced.
    KARST_TRY(check_call({ERROR_SHARING_VIOLATION, ERROR_ACCESS_DENIED}, [&] {
        handle = os::try_to_open(path, is_writing ? GENERIC_READ | GENERIC_WRITE : GENERIC_READ,
                                 is_writing ? OPEN_ALWAYS : OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL);
        return handle != nullptr;
    }));
    auto file = std::make_unique<SystemFile>(std::move(handle));
    if (access == Folder::Access::lock) {
        KARST_TRY(file->lock());
    }
    return file;
}

// Flushing needs the right to write, which a user may lack for a folder above the save.
// Renames do not depend on it, since os::rename_path() returns only once they are on the disk.
Result<> sync_system_folder(const fs::path& path) {
    const os::Handle folder =
        os::try_to_open(path, GENERIC_WRITE, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
    if (folder != nullptr && FlushFileBuffers(folder.get()) != 0) {
        return {};
    }
    const DWORD code = GetLastError();
    const bool is_refused = code == ERROR_ACCESS_DENIED || code == ERROR_SHARING_VIOLATION;
    const bool is_unsupported = code == ERROR_INVALID_FUNCTION || code == ERROR_NOT_SUPPORTED ||
                                code == ERROR_INVALID_HANDLE || code == ERROR_INVALID_PARAMETER;
    return is_refused || is_unsupported ? Result<>() : os::windows_failure(code);
}

}  // namespace karst::streaming
