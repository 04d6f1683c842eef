// Where rivers run on endless ground.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "core/src/recent_cache.hpp"
#include "graph/src/run/program.hpp"
#include "karst/core/box.hpp"

namespace karst::graph {

struct RiverSettings {
    std::int32_t seed = 0;
    float cell_size = 1;
    float sea_level = 0;
    float sink = 0;     ///< How far the water lies below the ground that it follows.
    float max_cut = 0;  ///< How deep a river may cut to get out of a hollow.
    int source = 1;     ///< A river starts where this many cells drain.
    float width = 1;    ///< Of the largest rivers.
};

/// A straight stretch of water. A lake is one whose ends are the same.
struct RiverStretch {
    struct End {
        glm::dvec2 place{0};
        float level = 0;
        float half_width = 0;
    };

    End from;
    End to;      ///< Downstream. Its level is never higher.
    Box bounds;  ///< Of the water, with a y of 0.
};

/// Thread-safe. The same tile comes out whichever others were made before it.
class RiverNetwork {
public:
    static constexpr int tile_cells = 32;
    /// The greatest number of cells from a tile to any ground that its rivers' levels depend on.
    static constexpr int level_reach = 12;

    using Stretches = std::vector<RiverStretch>;

    /// The program's distance is the height of the ground.
    RiverNetwork(Program ground, const RiverSettings& settings);

    /// Those that belong to the cells of a tile. None lies further than overhang() outside it.
    [[nodiscard]] std::shared_ptr<const Stretches> stretches(const glm::ivec2& tile) const;
    [[nodiscard]] double overhang() const;
    [[nodiscard]] double tile_width() const;
    [[nodiscard]] float widest_half() const;

    [[nodiscard]] const Program& ground() const { return ground_; }
    [[nodiscard]] const RiverSettings& settings() const { return settings_; }

private:
    struct Node;
    struct Drainage;
    class Walker;

    [[nodiscard]] glm::dvec2 place_of(const glm::ivec2& cell) const;
    [[nodiscard]] std::shared_ptr<const Drainage> drainage(const glm::ivec2& tile) const;
    [[nodiscard]] Drainage make_drainage(const glm::ivec2& tile) const;

    Program ground_;
    RiverSettings settings_;
    mutable RecentCache<std::array<int, 2>, Drainage> drainages_{256};
    mutable RecentCache<std::array<int, 2>, Stretches> stretches_;
};

}  // namespace karst::graph
