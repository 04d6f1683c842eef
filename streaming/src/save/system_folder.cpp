// The library's only calls to the operating system beyond the standard library. They are POSIX.
// On Windows, give open_save() a Folder made of CreateFile, FlushFileBuffers and MoveFileEx.
#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "core/src/fail.hpp"
#include "core/src/system_errors.hpp"
#include "karst/streaming/folder.hpp"

namespace karst {
namespace {

namespace fs = std::filesystem;

tl::unexpected<Error> system_failure(const std::error_code& problem) {
    return fail(code_of(problem), problem.message());
}

/// Repeats a call that a signal interrupts.
template <class Call>
Result<std::size_t> call_system(const Call& call) {
    return without_exceptions([&]() -> Result<std::size_t> {
        for (;;) {
            if (const auto result = call(); result >= 0) {
                return static_cast<std::size_t>(result);
            }
            if (errno != EINTR) {
                return system_failure({errno, std::generic_category()});
            }
        }
    });
}

template <class Call>
Result<> check_system(const Call& call) {
    return call_system(call).map([](std::size_t /*result*/) {});
}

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

    /// The system lets go of it when the file is closed, however the process ends.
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

    /// Some file systems, such as network shares, cannot sync a folder. Its names are then as
    /// durable as they can be made, so that is no failure.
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

Result<> sync_folder(const fs::path& path) {
    KARST_ASSIGN(const auto folder, SystemFile::open(path, O_RDONLY | O_DIRECTORY));
    return folder->sync_as_folder();
}

/// With GCC 12's library, a directory_iterator ends the program if it runs out of memory.
Result<std::vector<std::string>> list_folder(const fs::path& path) {
    const std::unique_ptr<DIR, int (*)(DIR*)> folder(::opendir(path.c_str()), ::closedir);
    if (folder == nullptr) {
        return system_failure({errno, std::generic_category()});
    }
    std::vector<std::string> names;
    for (;;) {
        errno = 0;
        const dirent* const entry = ::readdir(folder.get());
        if (entry == nullptr && errno != 0) {
            return system_failure({errno, std::generic_category()});
        }
        if (entry == nullptr) {
            return names;
        }
        if (const std::string_view name = entry->d_name; name != "." && name != "..") {
            names.emplace_back(name);
        }
    }
}

/// Each new folder's name must be durable before anything in it can be.
Result<> make_folders(const fs::path& path) {
    std::error_code problem;
    if (path.empty() || fs::exists(path, problem)) {
        return {};
    }
    KARST_TRY(make_folders(path.parent_path()));
    fs::create_directory(path, problem);
    return problem ? system_failure(problem) : sync_folder(path / "..");
}

class SystemFolder final : public Folder {
public:
    explicit SystemFolder(fs::path path) : given_(std::move(path)) {
        std::error_code problem;
        path_ = fs::absolute(given_, problem);  // The host may change its working folder.
    }

    [[nodiscard]] std::string name() const override { return given_.string(); }

    [[nodiscard]] Result<std::vector<std::string>> list() const override {
        return without_exceptions(
            [&]() -> Result<std::vector<std::string>> { return list_folder(path_); });
    }

    [[nodiscard]] Result<std::unique_ptr<File>> open(const std::string& file,
                                                     Access access) override {
        return without_exceptions([&]() -> Result<std::unique_ptr<File>> {
            if (access == Access::lock) {
                KARST_TRY(path_.empty() ? fail("the path is empty") : make_folders(path_));
            }
            KARST_ASSIGN(auto opened,
                         SystemFile::open(path_ / file,
                                          access == Access::read ? O_RDONLY : O_RDWR | O_CREAT));
            if (access == Access::lock) {
                KARST_TRY(opened->lock());
            }
            return opened;
        });
    }

    [[nodiscard]] Result<> rename(const std::string& from, const std::string& to) override {
        return check_system([&] { return ::rename((path_ / from).c_str(), (path_ / to).c_str()); });
    }

    [[nodiscard]] Result<> remove(const std::string& file) override {
        return check_system([&] { return ::unlink((path_ / file).c_str()); });
    }

    [[nodiscard]] Result<> sync() override {
        return without_exceptions([&] { return sync_folder(path_); });
    }

private:
    fs::path given_;
    fs::path path_;
};

}  // namespace

std::shared_ptr<Folder> system_folder(std::filesystem::path path) {
    return std::make_shared<SystemFolder>(std::move(path));
}

}  // namespace karst
