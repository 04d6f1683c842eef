#include "integrations/godot/src/saves/memory_folder.hpp"

#include "core/src/fail.hpp"

namespace karst::godot {
namespace {

tl::unexpected<Error> no_such_file() {
    return fail(ErrorCode::not_found, "there is no such file");
}

}  // namespace

class MemoryFolder::Contents {
public:
    std::mutex mutex;
    std::string bytes;
};

class MemoryFolder::OpenFile final : public File {
public:
    explicit OpenFile(std::shared_ptr<Contents> contents) : contents_(std::move(contents)) {}

    [[nodiscard]] Result<std::uint64_t> size() const override {
        const std::lock_guard lock(contents_->mutex);
        return contents_->bytes.size();
    }

    [[nodiscard]] Result<std::string> read(std::uint64_t offset, std::size_t count) const override {
        const std::lock_guard lock(contents_->mutex);
        return offset < contents_->bytes.size() ? contents_->bytes.substr(offset, count) : "";
    }

    [[nodiscard]] Result<> write(std::uint64_t offset, std::string_view bytes) override {
        const std::lock_guard lock(contents_->mutex);
        std::string& all = contents_->bytes;
        all.resize(std::max<std::size_t>(all.size(), offset + bytes.size()));
        all.replace(offset, bytes.size(), bytes);
        return {};
    }

    [[nodiscard]] Result<> truncate(std::uint64_t size) override {
        const std::lock_guard lock(contents_->mutex);
        contents_->bytes.resize(size);
        return {};
    }

    [[nodiscard]] Result<> sync() override { return {}; }

private:
    std::shared_ptr<Contents> contents_;
};

MemoryFolder::MemoryFolder(std::string name, const Files& files) : name_(std::move(name)) {
    for (const auto& [file, bytes] : files) {
        files_[file] = std::make_shared<Contents>();
        files_[file]->bytes = bytes;
    }
}

MemoryFolder::Files MemoryFolder::files() const {
    const std::lock_guard lock(mutex_);
    Files copy;
    for (const auto& [file, contents] : files_) {
        const std::lock_guard file_lock(contents->mutex);
        copy[file] = contents->bytes;
    }
    return copy;
}

Result<std::vector<std::string>> MemoryFolder::list() const {
    const std::lock_guard lock(mutex_);
    std::vector<std::string> names;
    for (const auto& [file, contents] : files_) {
        names.push_back(file);
    }
    return names;
}

Result<std::unique_ptr<File>> MemoryFolder::open(const std::string& file, Access access) {
    const std::lock_guard lock(mutex_);
    if (!files_.contains(file)) {
        if (access == Access::read) {
            return no_such_file();
        }
        files_.emplace(file, std::make_shared<Contents>());
    }
    return std::make_unique<OpenFile>(files_.at(file));
}

Result<> MemoryFolder::rename(const std::string& from, const std::string& to) {
    const std::lock_guard lock(mutex_);
    auto entry = files_.extract(from);
    if (entry.empty()) {
        return no_such_file();
    }
    files_.insert_or_assign(to, std::move(entry.mapped()));
    return {};
}

Result<> MemoryFolder::remove(const std::string& file) {
    const std::lock_guard lock(mutex_);
    files_.erase(file);
    return {};
}

}  // namespace karst::godot
