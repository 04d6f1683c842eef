#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <memory>

#include "core/src/hashing.hpp"
#include "core/src/os/paths.hpp"
#include "core/src/os/posix_calls.hpp"

namespace karst::os {

namespace fs = std::filesystem;

PathKind kind_of(const fs::path& path) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0) {
        return PathKind::missing;
    }
    if (S_ISDIR(status.st_mode)) {
        return PathKind::folder;
    }
    return S_ISREG(status.st_mode) ? PathKind::file : PathKind::other;
}

std::uint64_t stamp_of(const fs::path& path) {
    std::error_code problem;
    const auto written = fs::last_write_time(path, problem).time_since_epoch().count();
    return problem ? 0 : hash_of(written, fs::file_size(path, problem));
}

void copy_permissions(const fs::path& from, const fs::path& to) {
    struct stat status {};
    if (::stat(from.c_str(), &status) == 0) {
        ::chmod(to.c_str(), status.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    }
}

bool is_link(const fs::path& path) {
    std::error_code ignored;
    return fs::is_symlink(path, ignored);
}

fs::path absolute_path(const fs::path& path) {
    std::error_code ignored;
    return path.empty() ? path : fs::absolute(path, ignored);
}

fs::path canonical_path(const fs::path& path) {
    std::error_code problem;
    fs::path canonical = fs::weakly_canonical(path, problem);
    return problem ? path : canonical;
}

fs::path path_to_open(const fs::path& path) {
    return path;
}

std::FILE* open_to_read(const fs::path& path) {
    return std::fopen(path.c_str(), "rb");
}

// With GCC 12's library, a directory_iterator ends the program if it runs out of memory.
Result<std::vector<std::string>> list_folder(const fs::path& path) {
    const std::unique_ptr<DIR, int (*)(DIR*)> folder(::opendir(path.c_str()), ::closedir);
    if (folder == nullptr) {
        return failure_from_errno();
    }
    std::vector<std::string> names;
    for (;;) {
        errno = 0;
        const dirent* const entry = ::readdir(folder.get());
        if (entry == nullptr && errno != 0) {
            return failure_from_errno();
        }
        if (entry == nullptr) {
            return names;
        }
        if (const std::string_view name = entry->d_name; name != "." && name != "..") {
            names.emplace_back(name);
        }
    }
}

Result<> make_folder(const fs::path& path) {
    std::error_code problem;
    fs::create_directory(path, problem);
    return problem ? system_failure(problem) : Result<>();
}

Result<> rename_path(const fs::path& from, const fs::path& to) {
    return check_system([&] { return std::rename(from.c_str(), to.c_str()); });
}

Result<> remove_file(const fs::path& path) {
    return check_system([&] { return ::unlink(path.c_str()); });
}

Result<> remove_empty_folder(const fs::path& path) {
    return check_system([&] { return ::rmdir(path.c_str()); });
}

}  // namespace karst::os
