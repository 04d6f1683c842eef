// A terrain's viewers, and where each counts as being.
#pragma once

#include <span>
#include <vector>

#include "karst/terrain/terrain.hpp"

namespace karst::terrain {

/// Chunks are planned around anchors. An anchor jumps to its viewer when that is further off than
/// the hysteresis, so a viewer that jitters causes no work.
class ViewerSet {
public:
    [[nodiscard]] ViewerId add(const Viewer& viewer);
    [[nodiscard]] Result<Viewer> find(ViewerId id) const;

    // For these, the viewer must exist.
    [[nodiscard]] bool would_move_anchor(ViewerId id, const Viewer& viewer,
                                         double hysteresis) const;
    void set_anchor(ViewerId id, const Viewer& viewer) { anchors_[place_of(id)] = viewer; }
    void remove(ViewerId id);

    [[nodiscard]] std::span<const Viewer> anchors() const { return anchors_; }

private:
    [[nodiscard]] std::size_t place_of(ViewerId id) const;

    std::vector<ViewerId> ids_;  ///< In rising order, one for each anchor.
    std::vector<Viewer> anchors_;
    std::uint64_t last_id_ = 0;
};

}  // namespace karst::terrain
