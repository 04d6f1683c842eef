#include "terrain/src/viewer_set.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "core/src/fail.hpp"

namespace karst::terrain {

ViewerId ViewerSet::add(const Viewer& viewer) {
    ++last_id_;
    ids_.push_back(ViewerId{last_id_});
    anchors_.push_back(viewer);
    return ids_.back();
}

std::size_t ViewerSet::place_of(ViewerId id) const {
    return std::lower_bound(ids_.begin(), ids_.end(), id) - ids_.begin();
}

Result<Viewer> ViewerSet::find(ViewerId id) const {
    const std::size_t place = place_of(id);
    if (place == ids_.size() || ids_[place] != id) {
        return fail("there is no viewer ", static_cast<std::uint64_t>(id),
                    "; use an id that add_viewer() returned, and that has not been removed");
    }
    return anchors_[place];
}

bool ViewerSet::would_move_anchor(ViewerId id, const Viewer& viewer, double hysteresis) const {
    const Viewer& anchor = anchors_[place_of(id)];
    return viewer.view_distance != anchor.view_distance ||
           viewer.collision_distance != anchor.collision_distance ||
           glm::distance(viewer.position, anchor.position) > hysteresis;
}

void ViewerSet::remove(ViewerId id) {
    const auto place = static_cast<std::ptrdiff_t>(place_of(id));
    ids_.erase(ids_.begin() + place);
    anchors_.erase(anchors_.begin() + place);
}

}  // namespace karst::terrain
