#include "terrain/src/viewer_set.hpp"

#include <glm/geometric.hpp>

#include "core/src/fail.hpp"

namespace karst::terrain {

ViewerId ViewerSet::add(const Viewer& viewer) {
    return anchors_.emplace(ViewerId{++last_id_}, viewer).first->first;
}

Result<Viewer> ViewerSet::find(ViewerId id) const {
    const auto found = anchors_.find(id);
    if (found == anchors_.end()) {
        return fail("there is no viewer ", static_cast<std::uint64_t>(id),
                    "; use an id that add_viewer() returned, and that has not been removed");
    }
    return found->second;
}

bool ViewerSet::set(ViewerId id, const Viewer& viewer, double hysteresis) {
    Viewer& anchor = anchors_.at(id);
    const bool changed = viewer.view_distance != anchor.view_distance ||
                         viewer.collision_distance != anchor.collision_distance ||
                         glm::distance(viewer.position, anchor.position) > hysteresis;
    anchor = changed ? viewer : anchor;
    return changed;
}

std::vector<Viewer> ViewerSet::anchors() const {
    std::vector<Viewer> all;
    all.reserve(anchors_.size());
    for (const auto& [id, anchor] : anchors_) {
        all.push_back(anchor);
    }
    return all;
}

}  // namespace karst::terrain
