// The controls and the statistics.
#pragma once

#include "viewer/sandbox.hpp"
#include "viewer/terrain_painter.hpp"

namespace karst::viewer {

/// Everything that both a key and a control can change.
struct Controls {
    Tool tool;
    Style style;
    bool walks = false;
    std::string problem;  ///< Shown until the file loads, or something else succeeds.
    std::string news;
    std::string why_no_pixel_normals;  ///< Empty if the world can have them.

    // What is asked for in this frame.
    bool undoes = false;
    bool redoes = false;
    bool saves = false;
    bool reloads = false;

    void report(const Result<>& result);
};

/// Lays the panel out for this frame, and does what its sliders say.
void show_panel(Controls& controls, Sandbox& sandbox);

}  // namespace karst::viewer
