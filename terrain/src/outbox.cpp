#include "terrain/src/outbox.hpp"

#include <algorithm>

namespace karst::terrain {
namespace {

/// A delivery with more meshes than this overtakes no other.
constexpr std::size_t largest_overtaker = 32;

/// How many deliveries one update tests for overtaking, so that it stays quick.
constexpr int most_tests = 16;

Allowance::Cost cost_of(const ChunkSummary& chunk) {
    return {chunk.is_visible() ? 1U : 0U, chunk.triangles, chunk.bytes};
}

Allowance::Cost cost_of(const Delivery& delivery) {
    Allowance::Cost sum;
    for (const BuiltChunk& built : delivery.added) {
        const Allowance::Cost cost = cost_of(built.summary);
        sum = {sum.chunks + cost.chunks, sum.triangles + cost.triangles, sum.bytes + cost.bytes};
    }
    return sum;
}

/// So that the next push_back() cannot fail.
template <class T>
void make_room(std::vector<T>& items) {
    if (items.size() == items.capacity()) {
        items.reserve(2 * items.size() + 1);
    }
}

}  // namespace

void Outbox::acknowledge(Mailbox& mailbox) noexcept {
    std::optional<std::size_t> oldest_plan;
    if (!deliveries_.empty()) {
        oldest_plan = deliveries_.front().plan;
    }
    mailbox.note_backlog(oldest_plan, std::exchange(has_retired_edits_, false));
}

void Outbox::hand_over_groups(Allowance& allowance, const Note& note,
                              std::vector<ChangeGroup>& groups) {
    while (!deliveries_.empty()) {
        Delivery& delivery = deliveries_.front();
        const Allowance::Cost cost = cost_of(delivery);
        if (!allowance.can_afford(cost)) {
            return;
        }
        note(delivery);
        ShownChunks::Removal removal = shown_.prepare(delivery);
        if (cost.chunks > 0 || !removal.keys.empty()) {
            ChangeGroup group{.removed = std::move(removal.keys),
                              .is_edit = delivery.edit != nullptr};
            group.added.reserve(cost.chunks);
            make_room(groups);
            for (BuiltChunk& built : delivery.added) {
                if (built.summary.is_visible()) {
                    group.added.push_back(std::move(built.contents.shown));
                }
            }
            groups.push_back(std::move(group));
        }
        allowance.spend(cost);
        retire(deliveries_.begin(), removal);
    }
}

void Outbox::hand_over_in_two_steps(Allowance& allowance, const Note& note,
                                    const Uploader& uploader, Update& update) {
    const auto hand_over = [&](Deliveries::iterator delivery) {
        const bool is_uploaded = upload(*delivery, allowance, uploader, update);
        if (is_uploaded) {
            add_switch(delivery, note, update);
        }
        return is_uploaded;
    };
    // Overtakers may use up a whole budget, but not two in a row.
    if (!std::exchange(was_overtaken_, false)) {
        for (const Deliveries::iterator overtaker : find_overtakers()) {
            if (!hand_over(overtaker)) {
                was_overtaken_ = true;
                return;
            }
        }
    }
    while (!deliveries_.empty() && hand_over(deliveries_.begin())) {
    }
}

/// Small deliveries that touch none of those that they pass. Edits may pass any; the others are
/// worth the test only behind a large one.
std::vector<Deliveries::iterator> Outbox::find_overtakers() {
    std::vector<Deliveries::iterator> overtakers;
    std::vector<const Footprint*> passed;
    bool is_behind_a_large_one = false;
    int edit_tests = 0;
    int other_tests = 0;
    for (auto delivery = deliveries_.begin(); delivery != deliveries_.end(); ++delivery) {
        const bool is_small = cost_of(*delivery).chunks <= largest_overtaker;
        const bool is_edit = delivery->edit != nullptr;
        int& tests = is_edit ? edit_tests : other_tests;
        const bool is_tested = is_small && (is_edit || is_behind_a_large_one) && tests < most_tests;
        tests += is_tested ? 1 : 0;
        const auto is_in_the_way = [&](const Footprint* earlier) {
            return earlier->meets(delivery->footprint);
        };
        if (is_tested && std::none_of(passed.begin(), passed.end(), is_in_the_way)) {
            overtakers.push_back(delivery);
        } else {
            passed.push_back(&delivery->footprint);
            is_behind_a_large_one = is_behind_a_large_one || !is_small;
        }
    }
    return overtakers;
}

bool Outbox::upload(Delivery& delivery, Allowance& allowance, const Uploader& uploader,
                    Update& update) {
    while (delivery.uploaded < delivery.added.size()) {
        BuiltChunk& built = delivery.added[delivery.uploaded];
        const Allowance::Cost cost = cost_of(built.summary);
        if (!allowance.can_afford(cost)) {
            return false;
        }
        // If the uploader throws, it gets the chunk again in the next update.
        if (built.summary.is_visible() && uploader.chunk) {
            uploader.chunk(built.contents.shown);
        } else if (built.summary.is_visible()) {
            update.uploads.push_back(std::move(built.contents.shown));
        }
        built.contents.shown = {};
        allowance.spend(cost);
        ++delivery.uploaded;
    }
    return true;
}

void Outbox::add_switch(Deliveries::iterator delivery, const Note& note, Update& update) {
    note(*delivery);
    const ShownChunks::Removal removal = shown_.prepare(*delivery);
    ChunkSwitch change{.hidden = removal.ids, .is_edit = delivery->edit != nullptr};
    for (const BuiltChunk& built : delivery->added) {
        if (built.summary.is_visible()) {
            change.shown.push_back(built.summary.id);
        }
    }
    if (!change.hidden.empty() || !change.shown.empty()) {
        update.switches.push_back(std::move(change));
    }
    retire(delivery, removal);
}

void Outbox::retire(Deliveries::iterator delivery, const ShownChunks::Removal& removal) noexcept {
    shown_.apply(*delivery);
    for (const ChunkId id : removal.ids) {
        details_.erase(id);
    }
    has_retired_edits_ = has_retired_edits_ || delivery->edit != nullptr;
    deliveries_.erase(delivery);
}

void Outbox::hand_over_details(Allowance& allowance, const Uploader& uploader, Update& update) {
    for (auto next = details_.begin(); next != details_.end();) {
        const ChunkDetail& detail = next->second;
        if (!shown_.shows(detail.key, detail.chunk)) {
            ++next;
            continue;
        }
        const Allowance::Cost cost{.chunks = 1, .bytes = detail.texture->byte_size()};
        if (!allowance.can_afford(cost)) {
            return;
        }
        if (uploader.detail) {
            uploader.detail(detail);
        } else {
            update.details.push_back(detail);
        }
        allowance.spend(cost);
        next = details_.erase(next);
    }
}

bool Outbox::has_unshown_change(const Box& box) const {
    return std::any_of(deliveries_.begin(), deliveries_.end(), [&](const Delivery& delivery) {
        return delivery.edit != nullptr && delivery.edit->intersects(box);
    });
}

void Outbox::add_stats(TerrainStats& stats) const {
    stats.pending_groups += deliveries_.size();
    stats.pending_details += details_.size();
}

}  // namespace karst::terrain
