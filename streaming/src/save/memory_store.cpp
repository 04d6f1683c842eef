#include <map>
#include <mutex>

#include "core/src/box_tree.hpp"
#include "core/src/fail.hpp"
#include "karst/streaming/store.hpp"

namespace karst {
namespace {

class MemoryStore final : public Store {
public:
    [[nodiscard]] Result<std::optional<std::string>> read(const ChunkKey& key) const override {
        return without_exceptions([&]() -> Result<std::optional<std::string>> {
            const std::lock_guard lock(mutex_);
            const auto found = records_.find(key);
            return found != records_.end() ? std::optional(found->second) : std::nullopt;
        });
    }

    [[nodiscard]] bool may_hold(const Box& box) const override {
        const StandardFloats standard_floats;
        const std::lock_guard lock(mutex_);
        return space_.any(box);
    }

    /// All that can run out of memory comes before the first change.
    [[nodiscard]] Result<> commit(std::span<const Record> records) override {
        return public_call([&]() -> Result<> {
            const std::lock_guard lock(mutex_);
            std::map<ChunkKey, const Record*> latest;
            for (const Record& record : records) {
                latest[record.key] = &record;
            }
            Records added;
            BoxTree<bool> space = space_;
            for (const auto& [key, record] : latest) {
                if (key.lod == 0 && records_.contains(key)) {
                    space.erase(key.bounds(stored_block_size), 0);
                }
                if (key.lod == 0 && record->bytes) {
                    space.insert(key.bounds(stored_block_size), 0, true);
                }
                if (record->bytes) {
                    added.emplace(key, *record->bytes);
                }
            }

            for (const auto& [key, record] : latest) {
                records_.erase(key);
            }
            records_.merge(added);
            std::swap(space_, space);
            return {};
        });
    }

private:
    using Records = std::map<ChunkKey, std::string>;

    mutable std::mutex mutex_;
    Records records_;
    BoxTree<bool> space_;
};

}  // namespace

std::shared_ptr<Store> make_memory_store() {
    return std::make_shared<MemoryStore>();
}

}  // namespace karst
