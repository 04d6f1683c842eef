// The library's only calls to the operating system beyond the standard library. They are POSIX.
// On Windows, give open_save() a Folder made of CreateFile, FlushFileBuffers and MoveFileEx.
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "core/src/fail.hpp"
#include "karst/streaming/folder.hpp"

namespace karst {
namespace {

namespace fs = std::filesystem;

/// Repeats a call that a signal interrupts.
template <class Call>
Result<std::size_t> call_system(const Call& call) {
    for (;;) {
        if (const auto result = call(); result >= 0) {
            return static_cast<std::size_t>(result);
        }
        if (errno != EINTR) {
            return fail(std::generic_category().message(errno));
        }
    }
}

template <class Call>
Result<> check_system(const Call& call) {
    return call_system(call).map([](std::size_t /*result*/) {});
}

class SystemFile final : public File {
public:
    static Result<std::unique_ptr<SystemFile>> open(const fs::path& path, int flags) {
        KARST_ASSIGN(const std::size_t descriptor,
                     call_system([&] { return ::open(path.c_str(), flags | O_CLOEXEC, 0666); }));
        return std::make_unique<SystemFile>(static_cast<int>(descriptor));
    }

    explicit SystemFile(int descriptor) : descriptor_(descriptor) {}
    ~SystemFile() override { ::close(descriptor_); }
    SystemFile(const SystemFile&) = delete;
    SystemFile& operator=(const SystemFile&) = delete;

    [[nodiscard]] Result<std::uint64_t> size() const override {
        struct stat status {};
        KARST_TRY(check_system([&] { return ::fstat(descriptor_, &status); }));
        return status.st_size;
    }

    [[nodiscard]] Result<std::string> read(std::uint64_t offset, std::size_t count) const override {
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
#ifdef F_FULLFSYNC
        // On macOS, fsync() leaves the data in the drive's cache.
        if (::fcntl(descriptor_, F_FULLFSYNC) == 0) {
            return {};
        }
#endif
        return check_system([&] { return ::fsync(descriptor_); });
    }

    /// The system lets go of it when the file is closed, however the process ends.
    [[nodiscard]] Result<> lock() {
        if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0) {
            return {};
        }
        return fail(errno == EWOULDBLOCK ? "another writer has it open"
                                         : std::generic_category().message(errno));
    }

private:
    int descriptor_;
};

Result<> sync_folder(const fs::path& path) {
    KARST_ASSIGN(const auto folder, SystemFile::open(path, O_RDONLY | O_DIRECTORY));
    return folder->sync();
}

/// Each new folder's name must be durable before anything in it can be.
Result<> make_folders(const fs::path& path) {
    std::error_code problem;
    if (path.empty() || fs::exists(path, problem)) {
        return {};
    }
    KARST_TRY(make_folders(path.parent_path()));
    fs::create_directory(path, problem);
    return problem ? fail(problem.message()) : sync_folder(path / "..");
}

class SystemFolder final : public Folder {
public:
    explicit SystemFolder(fs::path path) : given_(std::move(path)) {
        std::error_code problem;
        path_ = fs::absolute(given_, problem);  // The host may change its working folder.
    }

    [[nodiscard]] std::string name() const override { return given_.string(); }

    [[nodiscard]] Result<std::vector<std::string>> list() const override {
        std::error_code problem;
        std::vector<std::string> names;
        for (fs::directory_iterator entry(path_, problem);
             !problem && entry != fs::directory_iterator(); entry.increment(problem)) {
            names.push_back(entry->path().filename().string());
        }
        if (problem) {
            return fail(problem.message());
        }
        return names;
    }

    [[nodiscard]] Result<std::unique_ptr<File>> open(const std::string& file,
                                                     Access access) override {
        if (access == Access::lock) {
            KARST_TRY(path_.empty() ? fail("the path is empty") : make_folders(path_));
        }
        KARST_ASSIGN(
            auto opened,
            SystemFile::open(path_ / file, access == Access::read ? O_RDONLY : O_RDWR | O_CREAT));
        if (access == Access::lock) {
            KARST_TRY(opened->lock());
        }
        return opened;
    }

    [[nodiscard]] Result<> rename(const std::string& from, const std::string& to) override {
        return check_system([&] { return ::rename((path_ / from).c_str(), (path_ / to).c_str()); });
    }

    [[nodiscard]] Result<> remove(const std::string& file) override {
        return check_system([&] { return ::unlink((path_ / file).c_str()); });
    }

    [[nodiscard]] Result<> sync() override { return sync_folder(path_); }

private:
    fs::path given_;
    fs::path path_;
};

}  // namespace

std::shared_ptr<Folder> system_folder(std::filesystem::path path) {
    return std::make_shared<SystemFolder>(std::move(path));
}

}  // namespace karst
