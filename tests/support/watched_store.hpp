// A store that tells how it was used.
#pragma once

#include <algorithm>
#include <atomic>

#include "karst/streaming/store.hpp"

namespace karst::test {

/// Remembers the finest LOD that was read.
class WatchedStore : public Store {
public:
    mutable std::atomic<int> finest = max_lod_count;

    [[nodiscard]] Result<std::optional<std::string>> read(const ChunkKey& key) const override {
        finest = std::min<int>(finest, key.lod);
        return inner_->read(key);
    }
    [[nodiscard]] bool may_hold(const Box& box) const override { return inner_->may_hold(box); }
    [[nodiscard]] Result<> commit(std::span<const Record> records) override {
        return inner_->commit(records);
    }

private:
    std::shared_ptr<Store> inner_ = make_memory_store();
};

}  // namespace karst::test
