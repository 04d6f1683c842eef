#include "terrain/src/view_pacer.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

namespace karst::terrain {
namespace {

/// The viewers must be as many.
double farthest_move(const View& before, const View& after) {
    double farthest = 0;
    for (std::size_t i = 0; i < after.viewers.size(); ++i) {
        farthest = std::max(farthest,
                            glm::distance(before.viewers[i].position, after.viewers[i].position));
    }
    return farthest;
}

/// Whether a viewer is new, or has left the full detail that it had in one step.
bool is_a_jump(const View& before, const View& after) {
    if (after.viewers.size() != before.viewers.size()) {
        return after.viewers.size() > before.viewers.size();
    }
    return farthest_move(before, after) > before.lod.lod_distance;
}

bool differ_only_in_positions(const View& a, const View& b) {
    const auto see_as_far = [](const Viewer& p, const Viewer& q) {
        return p.view_distance == q.view_distance;
    };
    return a.lod == b.lod && std::equal(a.viewers.begin(), a.viewers.end(), b.viewers.begin(),
                                        b.viewers.end(), see_as_far);
}

}  // namespace

void ViewPacer::want(View view) noexcept {
    has_jumped_ = has_jumped_ || is_a_jump(wanted_, view);
    wanted_ = std::move(view);
    if (lag_ == Lag::reconfigured || !differ_only_in_positions(planned_, wanted_)) {
        lag_ = Lag::reconfigured;
        return;
    }
    distance_moved_ = farthest_move(planned_, wanted_);
    lag_ = distance_moved_ > 0 ? Lag::moved : Lag::none;
}

bool ViewPacer::is_due(bool is_replacing) const {
    if (lag_ == Lag::reconfigured) {
        return true;
    }
    if (is_replacing) {
        return distance_moved_ > patience_;
    }
    return lag_ == Lag::moved || stage_ == Stage::landing;
}

View ViewPacer::take(bool is_replacing) {
    View whole = wanted_;
    View next = needs_landing() ? landing() : wanted_;

    const bool is_outrun = is_replacing && lag_ != Lag::reconfigured;
    const double least = wanted_.lod.chunk_size;
    patience_ = std::max(least, is_outrun ? patience_ * 2 : patience_ / 2);
    stage_ = next == wanted_ ? Stage::whole_view : Stage::landing;
    planned_ = std::move(whole);
    lag_ = Lag::none;
    distance_moved_ = 0;
    has_jumped_ = false;
    return next;
}

void ViewPacer::start_over() noexcept {
    lag_ = Lag::reconfigured;
    stage_ = Stage::landing;  // No landing follows another.
}

bool ViewPacer::needs_landing() const {
    if (!has_jumped_ || stage_ == Stage::landing) {
        return false;
    }
    // With one LOD, no chunk replaces another, so the nearest come first anyway.
    const bool has_several_lods = wanted_.lod.finest_lod + 1 < wanted_.lod.lod_count;
    return planned_.viewers.empty() || (planned_.lod == wanted_.lod && has_several_lods);
}

View ViewPacer::landing() const {
    // With nothing shown, all the full detail keeps the workers busy while the rest is planned.
    // Otherwise it would be a large group, so one chunk's width must do.
    const LodSettings& lod = wanted_.lod;
    const double voxels = planned_.viewers.empty() ? lod.lod_distance : lod.chunk_size;
    const double reach = voxels * (1 << lod.finest_lod);
    View view{lod, planned_.viewers};
    for (const Viewer& viewer : wanted_.viewers) {
        view.viewers.push_back({viewer.position, std::min(viewer.view_distance, reach)});
    }
    return view;
}

}  // namespace karst::terrain
