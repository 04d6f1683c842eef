#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/src/os/posix_calls.hpp"
#include "streaming/src/save/system_file.hpp"

namespace karst::streaming {
namespace {

namespace fs = std::filesystem;
using os::call_system;
using os::check_system;

int sync_to_disk(int descriptor) {
#ifdef F_FULLFSYNC
    // On macOS, fsync() leaves the data in the drive's cache.
    if (::fcntl(descriptor, F_FULLFSYNC) == 0) {
        return 0;
    }
#endif
    return ::fsync(descriptor);
}

class SystemFile final : public File {
public:
    static Result<std::unique_ptr<SystemFile>> open(const fs::path& path, int flags) {
        auto file = std::make_unique<SystemFile>();  // First, so that no descriptor can leak.
        KARST_ASSIGN(const std::size_t descriptor,
                     call_system([&] { return ::open(path.c_str(), flags | O_CLOEXEC, 0666); }));
        file->descriptor_ = static_cast<int>(descriptor);
        return file;
    }

    SystemFile() = default;
    ~SystemFile() override {
        if (descriptor_ >= 0) {
            ::close(descriptor_);
        }
    }
    SystemFile(const SystemFile&) = delete;
    SystemFile& operator=(const SystemFile&) = delete;

    [[nodiscard]] Result<std::uint64_t> size() const override {
        struct stat status {};
        KARST_TRY(check_system([&] { return ::fstat(descriptor_, &status); }));
        return status.st_size;
    }

    [[nodiscard]] Result<std::string> read(std::uint64_t offset, std::size_t count) const override {
        return without_exceptions([&]() -> Result<std::string> {
            std::string bytes(count, 0);
            std::size_t done = 0;
            for (std::size_t last = 1; last > 0 && done < count; done += last) {
                KARST_ASSIGN(last, call_system([&] {
                                 return ::pread(descriptor_, &bytes[done], count - done,
                                                static_cast<off_t>(offset + done));
                             }));
            }
            bytes.resize(done);
            return bytes;
        });
    }

    [[nodiscard]] Result<> write(std::uint64_t offset, std::string_view bytes) override {
        while (!bytes.empty()) {
            KARST_ASSIGN(const std::size_t done, call_system([&] {
                             return ::pwrite(descriptor_, bytes.data(), bytes.size(),
                                             static_cast<off_t>(offset));
                         }));
            bytes.remove_prefix(done);
            offset += done;
        }
        return {};
    }

    [[nodiscard]] Result<> truncate(std::uint64_t size) override {
        return check_system([&] { return ::ftruncate(descriptor_, static_cast<off_t>(size)); });
    }

    [[nodiscard]] Result<> sync() override {
        return check_system([&] { return sync_to_disk(descriptor_); });
    }

    [[nodiscard]] Result<> lock() {
        if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0) {
            return {};
        }
        const std::error_code problem(errno, std::generic_category());
        if (problem == std::errc::operation_would_block) {
            return fail(ErrorCode::locked, "another writer has it open");
        }
        return system_failure(problem);
    }

    [[nodiscard]] Result<> sync_as_folder() {
        return check_system([&] {
            const int result = sync_to_disk(descriptor_);
            const bool is_unsupported =
                result < 0 && (errno == EINVAL || errno == ENOTSUP || errno == ENOSYS);
            return is_unsupported ? 0 : result;
        });
    }

private:
    int descriptor_ = -1;
};

}  // namespace

Result<std::unique_ptr<File>> open_system_file(const fs::path& path, Folder::Access access) {
    const int flags = access == Folder::Access::read ? O_RDONLY : O_RDWR | O_CREAT;
    KARST_ASSIGN(auto file, SystemFile::open(path, flags));
    if (access == Folder::Access::lock) {
        KARST_TRY(file->lock());
    }
    return file;
}

Result<> sync_system_folder(const fs::path& path) {
    KARST_ASSIGN(const auto folder, SystemFile::open(path, O_RDONLY | O_DIRECTORY));
    return folder->sync_as_folder();
}

}  // namespace karst::streaming
