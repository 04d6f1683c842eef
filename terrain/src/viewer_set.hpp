// A terrain's viewers, and where each counts as being.
#pragma once

#include <map>
#include <vector>

#include "karst/terrain/terrain.hpp"

namespace karst::terrain {

/// Chunks are planned around anchors. An anchor jumps to its viewer when that is further off than
/// the hysteresis, so a viewer that jitters causes no work.
class ViewerSet {
public:
    [[nodiscard]] ViewerId add(const Viewer& viewer);
    [[nodiscard]] Result<Viewer> find(ViewerId id) const;

    /// The viewer must exist. Returns whether its anchor changed.
    [[nodiscard]] bool set(ViewerId id, const Viewer& viewer, double hysteresis);
    void remove(ViewerId id) { anchors_.erase(id); }

    [[nodiscard]] std::vector<Viewer> anchors() const;

private:
    std::map<ViewerId, Viewer> anchors_;
    std::uint64_t last_id_ = 0;
};

}  // namespace karst::terrain
