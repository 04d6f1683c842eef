// Finished work, while it waits for room in the host's budget.
//
// In groups, deliveries leave whole and in order. In two steps, the chunks of a delivery leave one
// by one, and its switch follows the last of them. A large delivery may then take many frames, so
// small ones may overtake it where their footprints are apart. Only finished deliveries are here,
// so every chunk that is uploaded is also shown.
#pragma once

#include <functional>

#include "terrain/src/allowance.hpp"
#include "terrain/src/mailbox.hpp"
#include "terrain/src/shown_chunks.hpp"

namespace karst::terrain {

/// The host's thread alone uses it. If memory runs out in a call, what is in the update has left
/// the outbox, and the rest has not.
class Outbox {
public:
    /// Hears of each delivery just before it is shown, and may hear of one twice.
    using Note = std::function<void(const Delivery&)>;

    void refill(Mailbox& mailbox) noexcept { mailbox.take_finished(deliveries_, details_); }

    /// Tells the mailbox how far the host has got.
    void acknowledge(Mailbox& mailbox) noexcept;

    void hand_over_groups(Allowance& allowance, const Note& note, std::vector<ChangeGroup>& groups);
    void hand_over_in_two_steps(Allowance& allowance, const Note& note, const Uploader& uploader,
                                Update& update);
    /// Those of the chunks that are shown by now.
    void hand_over_details(Allowance& allowance, const Uploader& uploader, Update& update);

    [[nodiscard]] bool has_unshown_change(const Box& box) const;
    [[nodiscard]] bool empty() const { return deliveries_.empty() && details_.empty(); }
    void add_stats(TerrainStats& stats) const;

    [[nodiscard]] const ShownChunks& shown() const { return shown_; }

private:
    [[nodiscard]] std::vector<Deliveries::iterator> find_overtakers();

    /// Returns whether all its chunks are uploaded.
    static bool upload(Delivery& delivery, Allowance& allowance, const Uploader& uploader,
                       Update& update);
    void add_switch(Deliveries::iterator delivery, const Note& note, Update& update);
    void retire(Deliveries::iterator delivery, const ShownChunks::Removal& removal) noexcept;

    Deliveries deliveries_;
    Details details_;
    ShownChunks shown_;
    bool has_retired_edits_ = false;  ///< Since the last acknowledge().
    bool was_overtaken_ = false;      ///< In the last update, the first delivery got nothing.
};

}  // namespace karst::terrain
