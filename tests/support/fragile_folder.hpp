// A disk in memory that fails, and loses power, when a test says so.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <mutex>

#include "karst/streaming/folder.hpp"
#include "support/dice.hpp"

namespace karst::test {

class FragileFolder : public Folder {
public:
    using Files = std::map<std::string, std::string>;

    /// From this change on, all fail, and a write is torn. Negative for never.
    std::atomic<int> changes_left = -1;
    /// Called before each read and each change, outside the lock. Set it before any thread runs.
    std::function<void(const std::string& file, bool changes)> on_access;
    std::atomic<int> open_files = 0;

    explicit FragileFolder(const Files& files = {}) {
        for (const auto& [name, bytes] : files) {
            names_[name] = std::make_shared<Content>(Content{bytes, bytes});
        }
        synced_names_ = names_;
    }

    /// What a process that starts now would see.
    [[nodiscard]] Files files() const {
        const std::lock_guard lock(mutex_);
        Files all;
        for (const auto& [name, content] : names_) {
            all[name] = content->bytes;
        }
        return all;
    }

    /// What might be left after a loss of power: of what was not synced, any part.
    [[nodiscard]] Files after_power_loss(Dice& dice) const {
        const std::lock_guard lock(mutex_);
        Names names = names_;
        names.insert(synced_names_.begin(), synced_names_.end());
        Files all;
        for (const auto& [name, ignored] : names) {
            const Names& winner = dice.one_in(2) ? names_ : synced_names_;
            if (!winner.contains(name)) {
                continue;
            }
            const Content& content = *winner.at(name);
            std::string& bytes = all[name] = dice.one_in(2) ? content.bytes : content.synced;
            for (std::size_t at = 0; at < bytes.size(); at += 64) {
                const std::string& sector = dice.one_in(2) ? content.bytes : content.synced;
                for (std::size_t i = at; i < std::min(at + 64, bytes.size()); ++i) {
                    bytes[i] = i < sector.size() ? sector[i] : '\0';
                }
            }
        }
        return all;
    }

    [[nodiscard]] std::string name() const override { return "disk"; }

    [[nodiscard]] Result<std::vector<std::string>> list() const override {
        const std::lock_guard lock(mutex_);
        std::vector<std::string> all;
        for (const auto& [file, content] : names_) {
            all.push_back(file);
        }
        return all;
    }

    [[nodiscard]] Result<std::unique_ptr<File>> open(const std::string& file,
                                                     Access access) override {
        const std::lock_guard lock(mutex_);
        if (!names_.contains(file) && access == Access::read) {
            return tl::unexpected(Error{"No such file"});
        }
        std::shared_ptr<Content>& content =
            names_.try_emplace(file, std::make_shared<Content>()).first->second;
        return std::make_unique<OpenFile>(*this, file, content);
    }

    [[nodiscard]] Result<> rename(const std::string& from, const std::string& to) override {
        return change(to, [&] { names_[to] = names_.extract(from).mapped(); });
    }
    [[nodiscard]] Result<> remove(const std::string& file) override {
        return change(file, [&] { names_.erase(file); });
    }
    [[nodiscard]] Result<> sync() override {
        return change("", [&] { synced_names_ = names_; });
    }

private:
    struct Content {
        std::string bytes;
        std::string synced;
    };
    using Names = std::map<std::string, std::shared_ptr<Content>>;

    class OpenFile : public File {
    public:
        OpenFile(FragileFolder& folder, std::string name, std::shared_ptr<Content> content)
            : folder_(folder), name_(std::move(name)), content_(std::move(content)) {
            ++folder_.open_files;
        }
        ~OpenFile() override { --folder_.open_files; }

        [[nodiscard]] Result<std::uint64_t> size() const override {
            const std::lock_guard lock(folder_.mutex_);
            return content_->bytes.size();
        }

        [[nodiscard]] Result<std::string> read(std::uint64_t offset,
                                               std::size_t count) const override {
            if (folder_.on_access) {
                folder_.on_access(name_, false);
            }
            const std::lock_guard lock(folder_.mutex_);
            return content_->bytes.substr(std::min<std::size_t>(offset, content_->bytes.size()),
                                          count);
        }

        [[nodiscard]] Result<> write(std::uint64_t offset, std::string_view bytes) override {
            const auto put = [&](std::string_view part) {
                content_->bytes.resize(
                    std::max<std::size_t>(content_->bytes.size(), offset + part.size()));
                content_->bytes.replace(offset, part.size(), part);
            };
            return folder_.change(
                name_, [&] { put(bytes); }, [&] { put(bytes.substr(0, bytes.size() / 2)); });
        }

        [[nodiscard]] Result<> truncate(std::uint64_t size) override {
            return folder_.change(name_, [&] { content_->bytes.resize(size); });
        }
        [[nodiscard]] Result<> sync() override {
            return folder_.change(name_, [&] { content_->synced = content_->bytes; });
        }

    private:
        FragileFolder& folder_;
        std::string name_;
        std::shared_ptr<Content> content_;
    };

    Result<> change(
        const std::string& file, const std::function<void()>& whole,
        const std::function<void()>& torn = [] {}) {
        if (on_access) {
            on_access(file, true);
        }
        const std::lock_guard lock(mutex_);
        if (changes_left == 0) {
            torn();
            return tl::unexpected(Error{"No space left on device"});
        }
        changes_left -= changes_left > 0 ? 1 : 0;
        whole();
        return {};
    }

    mutable std::mutex mutex_;
    Names names_;
    Names synced_names_;
};

}  // namespace karst::test
