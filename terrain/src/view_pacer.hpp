// When to plan for viewers that have moved, and which view to plan for.
#pragma once

#include <cstdint>
#include <vector>

#include "karst/streaming/viewer.hpp"

namespace karst::terrain {

/// All that decides which chunks are wanted, but for the world itself.
struct View {
    LodSettings lod;
    std::vector<Viewer> viewers;

    friend bool operator==(const View&, const View&) = default;
};

/// A new plan cancels the work for the last one, so planning for every step could starve the
/// workers. The pacer has two rules against that and against long waits. It uses no thread or
/// clock.
///
/// Patience. While chunks are being replaced, a viewer must get a certain distance away before that
/// work is given up. The distance doubles each time that this happens, and halves each time that
/// the workers finish first. So for a viewer that outruns them, the terrain lags but keeps coming.
///
/// Landing. A viewer that appears, or jumps, needs the ground underfoot at once. But the whole view
/// takes long to plan, and after a jump nearly all of it changes as one group. So a first, small
/// plan keeps the view as it was and adds full detail just round each viewer. The whole view
/// follows.
class ViewPacer {
public:
    /// How the wanted view differs from the one last planned for.
    enum class Lag : std::uint8_t {
        none,
        moved,         ///< In the viewers' positions alone. This can wait.
        reconfigured,  ///< In settings, distances or the number of viewers.
    };

    /// What the last plan was for.
    enum class Stage : std::uint8_t { landing, whole_view };

    void want(View view) noexcept;
    [[nodiscard]] const View& wanted() const { return wanted_; }

    /// `is_replacing` says that shown chunks are waiting for others that are being built.
    [[nodiscard]] bool is_due(bool is_replacing) const;

    /// The view to plan for now.
    [[nodiscard]] View take(bool is_replacing);

    /// The next view is whole, and due at once.
    void start_over() noexcept;

    [[nodiscard]] Lag lag() const { return lag_; }
    [[nodiscard]] Stage stage() const { return stage_; }

private:
    [[nodiscard]] bool needs_landing() const;
    [[nodiscard]] View landing() const;

    View wanted_;
    View planned_;  ///< While landing, the whole view that is to follow.
    Lag lag_ = Lag::none;
    Stage stage_ = Stage::whole_view;
    double distance_moved_ = 0;  ///< The farthest that a viewer is from where it was planned.
    double patience_ = 0;
    bool has_jumped_ = false;  ///< Since the last plan.
};

}  // namespace karst::terrain
