// What the page's 3D view is drawn from, as page/terrain/messages.ts describes it.
#pragma once

#include <set>

#include "designer/server/packet.hpp"
#include "designer/server/terrain_feed.hpp"

namespace karst::designer {

/// A pin whose values are to go with the vertices.
struct Drape {
    Preview preview;
    PinName pin;
};

/// What a page has already.
struct PageHoldings {
    std::set<std::uint64_t> chunks;
    std::string palette;  ///< Its hash.
};

/// The ids of all the view's chunks, and whatever the page lacks to draw them.
[[nodiscard]] Result<std::string> answer_terrain(const FeedView& view, const PageHoldings& holdings,
                                                 const std::optional<Drape>& drape);

/// The textures of smooth ground, which are the same for every world.
[[nodiscard]] Result<std::string> answer_ground_layers();

}  // namespace karst::designer
