// The files that a save is made of. Implement these for a platform with its own storage.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "karst/core/result.hpp"

namespace karst {

/// Errors give only the cause, such as "No space left on device". Karst passes their codes on.
class File {
public:
    virtual ~File() = default;

    [[nodiscard]] virtual Result<std::uint64_t> size() const = 0;

    /// Fewer bytes, if the file ends first. Many threads may read at once.
    [[nodiscard]] virtual Result<std::string> read(std::uint64_t offset,
                                                   std::size_t count) const = 0;

    [[nodiscard]] virtual Result<> write(std::uint64_t offset, std::string_view bytes) = 0;
    [[nodiscard]] virtual Result<> truncate(std::uint64_t size) = 0;

    /// Returns once all that was written would survive a loss of power.
    [[nodiscard]] virtual Result<> sync() = 0;
};

/// A folder of files, by name. Thread-safe.
class Folder {
public:
    enum class Access : std::uint8_t {
        read,
        write,  ///< Creates the file if it is missing, and keeps what it holds.
        lock,   ///< Like write, but fails as `locked` while any other File has it so.
    };

    virtual ~Folder() = default;

    /// What messages call it.
    [[nodiscard]] virtual std::string name() const = 0;

    [[nodiscard]] virtual Result<std::vector<std::string>> list() const = 0;
    [[nodiscard]] virtual Result<std::unique_ptr<File>> open(const std::string& file,
                                                             Access access) = 0;

    /// Replaces `to` in one step.
    [[nodiscard]] virtual Result<> rename(const std::string& from, const std::string& to) = 0;
    [[nodiscard]] virtual Result<> remove(const std::string& file) = 0;

    /// Returns once the files' names would survive a loss of power.
    [[nodiscard]] virtual Result<> sync() = 0;
};

/// A folder of the operating system. It is created when a file in it is first locked.
[[nodiscard]] std::shared_ptr<Folder> system_folder(std::filesystem::path path);

}  // namespace karst
