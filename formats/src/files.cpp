#include "formats/src/files.hpp"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <random>

#include "core/src/fail.hpp"
#include "core/src/system_errors.hpp"

namespace karst::formats {
namespace {

namespace fs = std::filesystem;

/// Why a stream has failed. It may do so without a call to the system.
std::error_code last_system_error() {
    return {errno != 0 ? errno : EIO, std::generic_category()};
}

/// Removes a file when it ends, also by an exception.
struct PartialFile {
    ~PartialFile() {
        std::error_code ignored;
        fs::remove(path, ignored);
    }

    fs::path path;
};

std::error_code write_in_place(const fs::path& path,
                               const std::function<void(std::ostream&)>& write) {
    errno = 0;
    std::ofstream file(path, std::ios::binary);
    if (file) {
        write(file);
        file.close();
    }
    return file ? std::error_code() : last_system_error();
}

}  // namespace

std::string to_text(const fs::path& path) {
    const std::u8string text = path.generic_u8string();
    std::string spelled(text.begin(), text.end());
    // A path keeps only one slash of "res://". A drive has a single letter before its colon.
    const std::size_t colon = spelled.find(":/");
    if (colon != std::string::npos && colon > 1 && spelled.find('/') == colon + 1) {
        spelled.insert(colon + 1, "/");
    }
    return spelled;
}

fs::path from_text(std::string_view text) {
    return std::u8string(text.begin(), text.end());
}

fs::path resolve_path(const fs::path& folder, std::string_view text) {
    std::u8string spelled(text.begin(), text.end());
    std::replace(spelled.begin(), spelled.end(), u8'\\', u8'/');
    return folder / spelled;
}

fs::path identity_of(const fs::path& path) {
    std::error_code problem;
    fs::path canonical = fs::weakly_canonical(path, problem);
    return problem ? path : canonical;
}

std::string extension_of(const fs::path& path) {
    return lower_case(to_text(path.extension()));
}

std::string read_start(const fs::path& path, std::size_t count) {
    std::string bytes(count, 0);
    std::ifstream file(path, std::ios::binary);
    file.read(bytes.data(), static_cast<std::streamsize>(count));
    bytes.resize(static_cast<std::size_t>(file.gcount()));
    return bytes;
}

Result<std::string> read_file(const fs::path& path) {
    errno = 0;
    std::ifstream file(path, std::ios::binary);
    std::string bytes;
    std::array<char, 1 << 16> piece{};
    while (file) {
        file.read(piece.data(), piece.size());
        bytes.append(piece.data(), static_cast<std::size_t>(file.gcount()));
    }
    if (!file.eof() || file.bad()) {
        const std::error_code problem = last_system_error();
        return fail(code_of(problem), to_text(path), ": cannot read it (", problem.message(),
                    "); check the path");
    }
    return bytes;
}

Result<> write_file(const fs::path& path, const std::function<void(std::ostream&)>& write) {
    std::error_code problem;
    const fs::file_status status = fs::status(path, problem);
    if (fs::exists(status) && !fs::is_regular_file(status)) {
        problem = write_in_place(path, write);  // A pipe or a device cannot be replaced.
    } else {
        const fs::path target = identity_of(path);
        const PartialFile partial{fs::path(target) +=
                                  concat('.', std::random_device()(), ".partial")};
        problem = write_in_place(partial.path, write);
        if (!problem) {
            fs::rename(partial.path, target, problem);
        }
    }
    if (problem) {
        return fail(code_of(problem), to_text(path), ": cannot write it (", problem.message(),
                    "); check that the folder exists, is writable and has room");
    }
    return {};
}

Result<> write_file(const fs::path& path, std::string_view bytes) {
    return write_file(path, [&](std::ostream& file) { file << bytes; });
}

}  // namespace karst::formats
