#include "viewer/chunk_set.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <limits>

#include "karst/terrain/settings.hpp"

namespace karst::viewer {

void ChunkSet::advance_to(double now) {
    now_ = now;
    std::erase_if(entries_, [&](const auto& item) { return fade_ages(item.second).x >= 1; });
}

void ChunkSet::upload(const ChunkMesh& chunk, const Palette& palette) {
    entries_.try_emplace(chunk.id, chunk, palette);
}

std::vector<Box> ChunkSet::apply(const ChunkSwitch& change) {
    lend_details(change);
    std::vector<Box> changed;
    for (const ChunkId id : change.hidden) {
        entries_.at(id).hidden_at = now_;
        changed.push_back(entries_.at(id).chunk.bounds);
    }
    for (const ChunkId id : change.shown) {
        entries_.at(id).shown_at = now_;
        changed.push_back(entries_.at(id).chunk.bounds);
    }
    if (change.is_edit) {
        // Its chunks fit only their newest neighbours, so no pixel may stay at an earlier moment.
        finish_fades();
    } else {
        fades_end_at_ = now_ + fade_seconds;
    }
    return changed;
}

/// A detail texture comes some frames after its chunk. Meanwhile the chunk would turn blurred, so
/// it uses the texture of the hidden chunk that it lies in. That works because a texture is found
/// by position alone.
void ChunkSet::lend_details(const ChunkSwitch& change) {
    std::unordered_map<ChunkKey, const Entry*> lenders;
    for (const ChunkId id : change.hidden) {
        if (const Entry& entry = entries_.at(id); entry.detail) {
            lenders.emplace(entry.chunk.key, &entry);
        }
    }
    for (const ChunkId id : change.shown) {
        Entry& entry = entries_.at(id);
        if (entry.chunk.key.lod < DetailSettings{}.first_lod) {
            continue;  // It will get no texture of its own.
        }
        for (ChunkKey key = entry.chunk.key; key.lod < max_view_lod_count && !entry.detail;
             key = {key.index >> 1, key.lod + 1}) {
            if (const auto lender = lenders.find(key); lender != lenders.end()) {
                entry.detail = lender->second->detail;
                entry.detailed_at = lender->second->detailed_at;
            }
        }
    }
}

void ChunkSet::finish_fades() {
    std::erase_if(entries_, [](const auto& item) { return item.second.hidden_at.has_value(); });
    for (auto& [id, entry] : entries_) {
        if (entry.shown_at) {
            entry.shown_at = std::numeric_limits<double>::lowest();
        }
    }
}

void ChunkSet::add_detail(const ChunkDetail& detail) {
    Entry& entry = entries_.at(detail.chunk);
    if (detail.texture->bricks.empty()) {
        entry.detail = nullptr;
        return;
    }
    if (!entry.detail) {
        entry.detailed_at = now_;
        fades_end_at_ = now_ + fade_seconds;
    }
    entry.detail = std::make_shared<const GpuDetail>(*detail.texture, entry.chunk.origin);
}

std::vector<const ChunkSet::Entry*> ChunkSet::visible(const Vec3d& eye) const {
    std::vector<const Entry*> found;
    for (const auto& [id, entry] : entries_) {
        if (entry.shown_at) {
            found.push_back(&entry);
        }
    }
    // The key settles ties, so that the order does not depend on the chunks' ids.
    const auto rank = [&](const Entry* entry) {
        const Box& box = entry->chunk.bounds;
        const Vec3d gap = glm::clamp(eye, box.min, box.max) - eye;
        return std::pair(glm::dot(gap, gap), entry->chunk.key);
    };
    std::sort(found.begin(), found.end(),
              [&](const Entry* a, const Entry* b) { return rank(a) < rank(b); });
    return found;
}

float ChunkSet::age_of(double moment) const {
    return static_cast<float>(std::min(now_ - moment, fade_seconds) / fade_seconds);
}

glm::vec2 ChunkSet::fade_ages(const Entry& entry) const {
    return {age_of(entry.hidden_at.value_or(now_)), age_of(entry.shown_at.value_or(now_))};
}

float ChunkSet::detail_strength(const Entry& entry) const {
    return entry.detail ? age_of(entry.detailed_at) : 0;
}

}  // namespace karst::viewer
