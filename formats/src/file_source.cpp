#include "karst/formats/file_source.hpp"

#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "formats/src/files.hpp"

namespace karst {

namespace fs = std::filesystem;

Result<std::string> FileSource::read(const fs::path& path) const {
    return without_exceptions([&]() -> Result<std::string> {
        if (is_the_systems()) {
            return formats::read_file(path);
        }
        const std::string name = formats::to_text(identity_of(path));
        Result<std::string> bytes = without_exceptions([&] { return reader_(name); });
        if (!bytes) {
            return fail(bytes.error().code, name, ": cannot read it (", bytes.error().message,
                        "); check that the game's files include it");
        }
        return bytes;
    });
}

bool FileSource::exists(const fs::path& path) const {
    if (is_the_systems()) {
        return os::exists(path);
    }
    // Any other error comes up again, with its cause, when the file is read.
    const Result<std::string> bytes = read(path);
    return bytes || bytes.error().code != ErrorCode::not_found;
}

fs::path FileSource::identity_of(const fs::path& path) const {
    return is_the_systems() ? formats::identity_of(path) : path.lexically_normal();
}

}  // namespace karst
