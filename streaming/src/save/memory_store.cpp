#include <mutex>
#include <unordered_map>

#include "core/src/box_tree.hpp"
#include "karst/streaming/store.hpp"

namespace karst {
namespace {

class MemoryStore final : public Store {
public:
    [[nodiscard]] Result<std::optional<std::string>> read(const ChunkKey& key) const override {
        const std::lock_guard lock(mutex_);
        const auto found = records_.find(key);
        return found != records_.end() ? std::optional(found->second) : std::nullopt;
    }

    [[nodiscard]] bool may_hold(const Box& box) const override {
        const std::lock_guard lock(mutex_);
        return space_.any(box);
    }

    [[nodiscard]] Result<> commit(std::span<const Record> records) override {
        const std::lock_guard lock(mutex_);
        for (const auto& [key, bytes] : records) {
            if (records_.erase(key) > 0 && key.lod == 0) {
                space_.erase(key.bounds(stored_block_size), 0);
            }
            if (bytes && records_.emplace(key, *bytes).second && key.lod == 0) {
                space_.insert(key.bounds(stored_block_size), 0, true);
            }
        }
        return {};
    }

private:
    mutable std::mutex mutex_;
    std::unordered_map<ChunkKey, std::string> records_;
    BoxTree<bool> space_;
};

}  // namespace

std::shared_ptr<Store> make_memory_store() {
    return std::make_shared<MemoryStore>();
}

}  // namespace karst
