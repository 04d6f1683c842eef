#include "core/src/fail.hpp"
#include "core/src/os/path_text.hpp"
#include "core/src/os/paths.hpp"
#include "karst/streaming/folder.hpp"
#include "streaming/src/save/system_file.hpp"

namespace karst {
namespace {

namespace fs = std::filesystem;

/// Each new folder's name must be durable before anything in it can be.
Result<> make_folders(const fs::path& path) {
    if (!path.has_relative_path() || os::exists(path)) {
        return {};
    }
    KARST_TRY(make_folders(path.parent_path()));
    KARST_TRY(os::make_folder(path));
    return streaming::sync_system_folder(path / "..");
}

class SystemFolder final : public Folder {
public:
    explicit SystemFolder(fs::path path)
        : given_(std::move(path)), path_(os::absolute_path(given_)) {}

    [[nodiscard]] std::string name() const override { return os::utf8_of(given_); }

    [[nodiscard]] Result<std::vector<std::string>> list() const override {
        return without_exceptions([&] { return os::list_folder(path_); });
    }

    [[nodiscard]] Result<std::unique_ptr<File>> open(const std::string& file,
                                                     Access access) override {
        return without_exceptions([&]() -> Result<std::unique_ptr<File>> {
            if (access == Access::lock) {
                KARST_TRY(path_.empty() ? fail("the path is empty") : make_folders(path_));
            }
            return streaming::open_system_file(path_of(file), access);
        });
    }

    [[nodiscard]] Result<> rename(const std::string& from, const std::string& to) override {
        return without_exceptions([&] { return os::rename_path(path_of(from), path_of(to)); });
    }

    [[nodiscard]] Result<> remove(const std::string& file) override {
        return without_exceptions([&] { return os::remove_file(path_of(file)); });
    }

    [[nodiscard]] Result<> sync() override {
        return without_exceptions([&] { return streaming::sync_system_folder(path_); });
    }

private:
    [[nodiscard]] fs::path path_of(const std::string& file) const {
        return path_ / os::path_from_utf8(file);
    }

    fs::path given_;
    fs::path path_;  ///< Absolute, since the host may change its working folder.
};

}  // namespace

std::shared_ptr<Folder> system_folder(std::filesystem::path path) {
    return std::make_shared<SystemFolder>(std::move(path));
}

}  // namespace karst
