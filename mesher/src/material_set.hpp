// Choosing the four materials that a triangle or a tile is drawn with.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "karst/core/materials.hpp"

namespace karst::mesher {

/// Up to four materials, in the order that they were added.
class MaterialSet {
public:
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::span<const std::uint8_t> members() const { return {members_.data(), size_}; }
    [[nodiscard]] bool has(std::uint8_t material) const { return slot_of(material) < size_; }

    /// False if there is no room for it.
    bool add(std::uint8_t material) {
        if (has(material)) {
            return true;
        }
        if (size_ == members_.size()) {
            return false;
        }
        members_[size_++] = material;
        return true;
    }

    /// Adds those of weight above 0. False if one of them found no room.
    bool add(const MaterialBlend& blend) {
        bool fits = true;
        for (std::size_t slot = 0; slot < blend.indices.size(); ++slot) {
            fits = (blend.weights[slot] == 0 || add(blend.indices[slot])) && fits;
        }
        return fits;
    }

    /// Spare slots repeat the first.
    [[nodiscard]] std::array<std::uint8_t, 4> indices() const {
        std::array<std::uint8_t, 4> all = members_;
        std::fill(all.begin() + size_, all.end(), members_[0]);
        return all;
    }

    /// A blend with these indices. The weight of any other material is shared out among the rest,
    /// in proportion; if there are none, the first slot gets it.
    [[nodiscard]] MaterialBlend express(const MaterialBlend& blend) const {
        std::array<int, 4> weights{};
        int total = 0;
        for (std::size_t i = 0; i < blend.indices.size(); ++i) {
            if (const std::size_t slot = slot_of(blend.indices[i]); slot < size_) {
                weights[slot] += blend.weights[i];
                total += blend.weights[i];
            }
        }
        if (total != 255) {
            const auto heaviest = std::max_element(weights.begin(), weights.end());
            int given = 0;
            for (int& weight : weights) {
                weight = weight * 255 / std::max(total, 1);
                given += weight;
            }
            *heaviest += 255 - given;
        }
        MaterialBlend result{indices()};
        std::transform(weights.begin(), weights.end(), result.weights.begin(),
                       [](int weight) { return static_cast<std::uint8_t>(weight); });
        return result;
    }

private:
    /// size() if it is not a member.
    [[nodiscard]] std::size_t slot_of(std::uint8_t material) const {
        std::size_t slot = 0;
        while (slot < size_ && members_[slot] != material) {
            ++slot;
        }
        return slot;
    }

    std::array<std::uint8_t, 4> members_{};
    std::uint8_t size_ = 0;
};

/// Adds up the weights of many blends.
class MaterialTally {
public:
    struct Entry {
        std::uint8_t material = 0;
        int weight = 0;
    };

    void clear() { entries_.clear(); }

    void add(const MaterialBlend& blend) {
        for (std::size_t slot = 0; slot < blend.indices.size(); ++slot) {
            if (blend.weights[slot] > 0) {
                entry_of(blend.indices[slot]).weight += blend.weights[slot];
            }
        }
    }

    /// The order does not depend on that in which the blends were added.
    [[nodiscard]] std::span<const Entry> heaviest_first() {
        std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
            return a.weight != b.weight ? a.weight > b.weight : a.material < b.material;
        });
        return entries_;
    }

private:
    Entry& entry_of(std::uint8_t material) {
        for (Entry& entry : entries_) {
            if (entry.material == material) {
                return entry;
            }
        }
        return entries_.emplace_back(Entry{material});
    }

    std::vector<Entry> entries_;
};

}  // namespace karst::mesher
