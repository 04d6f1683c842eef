// The things that were used last, up to a total weight.
#pragma once

#include <list>
#include <map>
#include <memory>
#include <mutex>

namespace karst {

/// Thread-safe. What it hands out stays valid after it is dropped.
template <class Key, class Value>
class RecentCache {
public:
    using Pointer = std::shared_ptr<const Value>;

    explicit RecentCache(std::size_t capacity) : capacity_(capacity) {}

    /// Null if it is not there.
    [[nodiscard]] Pointer find(const Key& key) {
        const std::lock_guard lock(mutex_);
        const auto found = places_.find(key);
        if (found == places_.end()) {
            return nullptr;
        }
        items_.splice(items_.begin(), items_, found->second);
        return found->second->value;
    }

    void insert(const Key& key, Pointer value, std::size_t weight = 1) {
        std::list<Item> dropped;  // Destroyed after the lock is released.
        const std::lock_guard lock(mutex_);
        if (places_.contains(key)) {
            return;
        }
        std::list<Item> added{{key, std::move(value), weight}};
        places_[key] = added.begin();
        items_.splice(items_.begin(), added);  // Only now that nothing can run out of memory.
        for (weight_ += weight; weight_ > capacity_;) {
            weight_ -= items_.back().weight;
            places_.erase(items_.back().key);
            dropped.splice(dropped.end(), items_, std::prev(items_.end()));
        }
    }

    void clear() {
        std::list<Item> dropped;
        const std::lock_guard lock(mutex_);
        dropped.swap(items_);
        places_.clear();
        weight_ = 0;
    }

private:
    struct Item {
        Key key;
        Pointer value;
        std::size_t weight = 0;
    };

    std::mutex mutex_;
    const std::size_t capacity_;
    std::size_t weight_ = 0;
    std::list<Item> items_;  ///< The last used first.
    std::map<Key, typename std::list<Item>::iterator> places_;
};

}  // namespace karst
