// A save's files in memory, so that a Godot resource or pack can hold them.
#pragma once

#include <map>
#include <mutex>

#include "karst/streaming/folder.hpp"

namespace karst::godot {

/// It has one user, so locks always succeed.
class MemoryFolder final : public Folder {
public:
    using Files = std::map<std::string, std::string>;

    MemoryFolder(std::string name, const Files& files);

    [[nodiscard]] Files files() const;

    [[nodiscard]] std::string name() const override { return name_; }
    [[nodiscard]] Result<std::vector<std::string>> list() const override;
    [[nodiscard]] Result<std::unique_ptr<File>> open(const std::string& file,
                                                     Access access) override;
    [[nodiscard]] Result<> rename(const std::string& from, const std::string& to) override;
    [[nodiscard]] Result<> remove(const std::string& file) override;
    [[nodiscard]] Result<> sync() override { return {}; }

private:
    class Contents;
    class OpenFile;

    const std::string name_;
    mutable std::mutex mutex_;
    /// An open file keeps its contents after it is removed or replaced.
    std::map<std::string, std::shared_ptr<Contents>> files_;
};

}  // namespace karst::godot
