// The designer: a server on this machine for the page that edits a world.
#pragma once

#include <functional>

#include "karst/editor/draft.hpp"

namespace karst::designer {

/// Where the camera starts.
struct Viewpoint {
    Vec3d eye{0};
    Vec3d target{0};           ///< What it looks at and circles round.
    double planet_radius = 0;  ///< Or 0 for a flat world.
    double planet_reach = 0;   ///< How far out its highest ground is.

    friend bool operator==(const Viewpoint&, const Viewpoint&) = default;
};

using ViewpointFinder = std::function<Viewpoint(const DraftWorld&)>;

struct Launch {
    std::filesystem::path path;  ///< If there is no such file, the page offers the examples.
    DraftOptions options;
    int port = 0;  ///< With 0, any that is free.
    /// Whether to end once nothing is unsaved, and no page has been open for ten minutes.
    bool ends_when_unused = false;
    /// Without one, the camera starts as the world's "view" says, or above the origin.
    ViewpointFinder find_viewpoint;
    /// Hears the page's address, with its token, and the file that saving writes.
    std::function<void(const std::string& url, const std::filesystem::path& file)> on_listening;
};

/// Serves until it is interrupted.
[[nodiscard]] Result<> run(const Launch& launch);

}  // namespace karst::designer
