#include "formats/src/files.hpp"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <memory>
#include <random>

#include "core/src/fail.hpp"
#include "core/src/os/path_text.hpp"
#include "core/src/os/paths.hpp"
#include "core/src/system_errors.hpp"

namespace karst::formats {
namespace {

namespace fs = std::filesystem;

/// Why a stream has failed. It may do so without a call to the system.
Error error_of_stream(const fs::path& path) {
    const int cause = errno != 0 ? errno : EIO;
    // Windows says only that access is denied.
    const bool is_folder = os::kind_of(path) == os::PathKind::folder;
    return system_failure({is_folder ? EISDIR : cause, std::generic_category()}).value();
}

/// Removes a file when it ends, also by an exception.
struct PartialFile {
    ~PartialFile() {
        std::ignore = without_exceptions([&] { return os::remove_file(path); });
    }

    fs::path path;
};

Result<> write_in_place(const fs::path& path, const std::function<void(std::ostream&)>& write) {
    const fs::path spelled = os::path_to_open(path);
    errno = 0;
    std::ofstream file(spelled, std::ios::binary);
    if (file) {
        write(file);
        file.close();
    }
    return file ? Result<>() : tl::unexpected(error_of_stream(path));
}

Result<> write_and_rename(const fs::path& path, const std::function<void(std::ostream&)>& write) {
    const fs::path target = identity_of(path);
    const PartialFile partial{fs::path(target) += concat('.', std::random_device()(), ".partial")};
    KARST_TRY(write_in_place(partial.path, write));
    os::copy_permissions(target, partial.path);
    return os::rename_path(partial.path, target);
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
    return os::path_from_utf8(text);
}

fs::path resolve_path(const fs::path& folder, std::string_view text) {
    std::u8string spelled(text.begin(), text.end());
    std::replace(spelled.begin(), spelled.end(), u8'\\', u8'/');
    return folder / spelled;
}

fs::path identity_of(const fs::path& path) {
    return os::canonical_path(path);
}

std::string extension_of(const fs::path& path) {
    return lower_case(to_text(path.extension()));
}

std::string read_start(const fs::path& path, std::size_t count) {
    std::string bytes(count, 0);
    std::ifstream file(os::path_to_open(path), std::ios::binary);
    file.read(bytes.data(), static_cast<std::streamsize>(count));
    bytes.resize(static_cast<std::size_t>(file.gcount()));
    return bytes;
}

Result<std::string> read_file(const fs::path& path) {
    // libc++'s streams take an error for the end of the file.
    errno = 0;
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(os::open_to_read(path), std::fclose);
    std::string bytes;
    std::array<char, 1 << 16> piece{};
    for (std::size_t count = piece.size(); file != nullptr && count == piece.size();) {
        count = std::fread(piece.data(), 1, piece.size(), file.get());
        bytes.append(piece.data(), count);
    }
    if (file == nullptr || std::ferror(file.get()) != 0) {
        const Error error = error_of_stream(path);
        return fail(error.code, to_text(path), ": cannot read it (", error.message,
                    "); check the path");
    }
    return bytes;
}

Result<> write_file(const fs::path& path, const std::function<void(std::ostream&)>& write) {
    // A pipe or a device cannot be replaced.
    const os::PathKind kind = os::kind_of(path);
    const bool is_replaced = kind == os::PathKind::missing || kind == os::PathKind::file;
    const Result<> written =
        is_replaced ? write_and_rename(path, write) : write_in_place(path, write);
    if (!written) {
        return fail(written.error().code, to_text(path), ": cannot write it (",
                    written.error().message,
                    "); check that the folder exists, is writable and has room");
    }
    return {};
}

Result<> write_file(const fs::path& path, std::string_view bytes) {
    return write_file(path, [&](std::ostream& file) { file << bytes; });
}

Result<> make_folder(const fs::path& path) {
    if (const Result<> made = os::make_folder(path); !made) {
        return fail(made.error().code, to_text(path), ": cannot make it (", made.error().message,
                    "); check that the folder above exists and is writable");
    }
    return {};
}

}  // namespace karst::formats
