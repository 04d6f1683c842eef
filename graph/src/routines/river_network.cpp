// The ground is a grid of coarse cells with one node in each. Rivers are worked out for a tile of
// cells at a time, in passes that each look a bounded way beyond the one before:
//
//   1. The height at each node.
//   2. Shallow hollows get a way out, and each node drains to its steepest lower neighbour. So
//      water only runs downhill, streams that meet stay together, and all end in a hollow that is
//      left, which is a lake, or in the sea.
//   3. A node's flow is the number of nodes that drain through it, counted up to a limit. The limit
//      keeps the search short, and the flow still never falls on the way down.
//   4. Where the flow is enough, a curve runs from the middle of one link to that of the next.
#include "graph/src/routines/river_network.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <map>

#include <bit>
#include "core/src/assert.hpp"
#include "core/src/hashing.hpp"
#include "graph/src/routines/drainage.hpp"
#include "graph/src/run/point_evaluator.hpp"

namespace karst::graph {
namespace {

constexpr int greatest_flow = 256;
constexpr int stretches_in_a_bend = 4;
constexpr std::size_t cached_stretch_bytes = std::size_t{16} << 20U;

/// As a share of a cell. A link is at least half a cell long, so a lake covers less than half of
/// it.
constexpr float largest_lake = 0.22F;

using RiverEnd = RiverStretch::End;

RiverEnd between(const RiverEnd& a, const RiverEnd& b, float share) {
    return {a.place + (b.place - a.place) * static_cast<double>(share),
            std::clamp(a.level + (b.level - a.level) * share, b.level, a.level),
            a.half_width + (b.half_width - a.half_width) * share};
}

void add_stretch(const RiverEnd& from, const RiverEnd& to, RiverNetwork::Stretches& stretches) {
    KARST_ASSERT(to.level <= from.level);
    const Vec3d start(from.place.x, 0, from.place.y);
    const Vec3d end(to.place.x, 0, to.place.y);
    const Vec3d margin =
        Vec3d(1, 0, 1) * static_cast<double>(std::max(from.half_width, to.half_width));
    stretches.push_back({from, to, {glm::min(start, end) - margin, glm::max(start, end) + margin}});
}

/// A parabola that is pulled towards `corner`. Half way, it has the corner's level: so streams are
/// level with each other where they come together.
void add_bend(const RiverEnd& from, const RiverEnd& corner, const RiverEnd& to,
              RiverNetwork::Stretches& stretches) {
    RiverEnd last = from;
    for (int step = 1; step <= stretches_in_a_bend; ++step) {
        const float share = static_cast<float>(step) / stretches_in_a_bend;
        RiverEnd next = between(between(from, corner, share), between(corner, to, share), share);
        next.level =
            (share <= 0.5F ? between(from, corner, 2 * share) : between(corner, to, 2 * share - 1))
                .level;
        next.level = std::min(next.level, last.level);
        add_stretch(last, next, stretches);
        last = next;
    }
}

}  // namespace

struct RiverNetwork::Node {
    float level = 0;
    std::optional<int> drain;  ///< Among grid_neighbours.
    unsigned inflows = 0;      ///< A bit for each of those that drains to it.
};

struct RiverNetwork::Drainage {
    std::array<Node, std::size_t{tile_cells} * tile_cells> nodes;
};

/// Passes 3 and 4. It holds on to the drainage of the tiles that it has been through.
class RiverNetwork::Walker {
public:
    explicit Walker(const RiverNetwork& network)
        : network_(network), settings_(network.settings_) {}

    void add_stretches_of(const glm::ivec2& cell, Stretches& stretches) {
        const std::optional<glm::ivec2> next = below(cell);
        if (!next || flow_of(cell) < settings_.source) {
            return;
        }
        RiverEnd own = end_at(cell);
        RiverEnd corner = end_at(*next);
        const RiverEnd start = middle_of(own, corner);
        if (is_spring(cell)) {
            own.half_width = 0;
            add_stretch(own, start, stretches);
        }
        if (const std::optional<glm::ivec2> after = below(*next)) {
            const RiverEnd end = middle_of(corner, end_at(*after));
            corner.half_width = start.half_width;
            add_bend(start, corner, end, stretches);
        } else if (node_at(*next).level > settings_.sea_level) {
            add_lake(start, corner, stretches);
        } else {
            corner.half_width = start.half_width;
            add_stretch(start, corner, stretches);
        }
    }

private:
    const Node& node_at(const glm::ivec2& cell) {
        static_assert(tile_cells == 32);
        const glm::ivec2 tile = cell >> 5;
        if (current_ == nullptr || tile != current_tile_) {
            std::shared_ptr<const Drainage>& held = held_[{tile.x, tile.y}];
            if (held == nullptr) {
                held = network_.drainage(tile);
            }
            current_ = held.get();
            current_tile_ = tile;
        }
        const glm::ivec2 within = cell - tile * tile_cells;
        return current_->nodes[within.y * tile_cells + within.x];
    }

    std::optional<glm::ivec2> below(const glm::ivec2& cell) {
        const std::optional<int> drain = node_at(cell).drain;
        return drain ? std::optional(cell + grid_neighbours[*drain]) : std::nullopt;
    }

    int flow_of(const glm::ivec2& cell) {
        const auto [entry, is_new] = flows_.try_emplace({cell.x, cell.y}, 0);
        int& flow = entry->second;
        waiting_.assign(is_new ? 1 : 0, cell);
        while (!waiting_.empty() && flow < greatest_flow) {
            const glm::ivec2 at = waiting_.back();
            waiting_.pop_back();
            ++flow;
            for (unsigned ways = node_at(at).inflows; ways != 0; ways &= ways - 1) {
                waiting_.push_back(at + grid_neighbours[std::countr_zero(ways)]);
            }
        }
        return flow;
    }

    bool is_spring(const glm::ivec2& cell) {
        return std::none_of(
            grid_neighbours.begin(), grid_neighbours.end(), [&](const glm::ivec2& step) {
                return below(cell + step) == cell && flow_of(cell + step) >= settings_.source;
            });
    }

    RiverEnd end_at(const glm::ivec2& cell) {
        const float share = std::sqrt(static_cast<float>(flow_of(cell)) / greatest_flow);
        return {network_.place_of(cell),
                std::max(node_at(cell).level - settings_.sink, settings_.sea_level),
                settings_.width / 2 * share};
    }

    /// A link carries the flow of its upper end.
    static RiverEnd middle_of(const RiverEnd& upper, const RiverEnd& lower) {
        RiverEnd middle = between(upper, lower, 0.5F);
        middle.half_width = upper.half_width;
        return middle;
    }

    /// The stream is down to the lake's level by the shore.
    void add_lake(const RiverEnd& stream, RiverEnd lake, Stretches& stretches) const {
        const float share = std::min(0.4F + 2 * lake.half_width / settings_.width, 1.0F);
        lake.half_width = std::max(largest_lake * share * settings_.cell_size, lake.half_width);
        const auto length = static_cast<float>(glm::distance(stream.place, lake.place));
        RiverEnd mouth = between(stream, lake, std::max(1 - lake.half_width / length, 0.1F));
        mouth.level = lake.level;
        mouth.half_width = stream.half_width;
        add_stretch(stream, mouth, stretches);
        add_stretch(lake, lake, stretches);
    }

    const RiverNetwork& network_;
    const RiverSettings& settings_;
    std::map<std::array<int, 2>, std::shared_ptr<const Drainage>> held_;
    const Drainage* current_ = nullptr;
    glm::ivec2 current_tile_{0};
    std::map<std::array<int, 2>, int> flows_;
    std::vector<glm::ivec2> waiting_;
};

RiverNetwork::RiverNetwork(Program ground, const RiverSettings& settings)
    : ground_(std::move(ground)), settings_(settings), stretches_(cached_stretch_bytes) {
    static_assert(level_reach >= DrainageGrid::breach_reach + 4);
}

double RiverNetwork::tile_width() const {
    return static_cast<double>(settings_.cell_size) * tile_cells;
}

float RiverNetwork::widest_half() const {
    return std::max(settings_.width / 2, largest_lake * settings_.cell_size);
}

/// A bend ends half way to a node that is at most two cells away.
double RiverNetwork::overhang() const {
    return static_cast<double>(1.5F * settings_.cell_size + widest_half());
}

/// Nodes stray little enough that the cells between them stay convex.
glm::dvec2 RiverNetwork::place_of(const glm::ivec2& cell) const {
    const std::uint64_t bits = hash_of(6, settings_.seed, cell.x, cell.y);
    const glm::dvec2 random(unit_from(bits), unit_from(bits << 24U));
    return (glm::dvec2(cell) + 0.25 + 0.5 * random) * static_cast<double>(settings_.cell_size);
}

RiverNetwork::Drainage RiverNetwork::make_drainage(const glm::ivec2& tile) const {
    constexpr int side = tile_cells + 2 * DrainageGrid::margin;
    const glm::ivec2 first = tile * tile_cells - DrainageGrid::margin;
    std::vector<glm::dvec2> places;
    std::vector<Vec3d> points;
    for (int i = 0; i < side * side; ++i) {
        places.push_back(place_of(first + glm::ivec2(i % side, i / side)));
        points.emplace_back(places.back().x, 0, places.back().y);
    }
    std::vector<float> heights(points.size());
    evaluate_values(ground_, points, heights);

    DrainageGrid grid(side, std::move(places), std::move(heights), settings_.sea_level);
    grid.breach_hollows(settings_.max_cut);
    Drainage drainage;
    const auto node_in_tile = [&](const glm::ivec2& cell) -> Node* {
        const bool is_inside =
            std::min(cell.x, cell.y) >= 0 && std::max(cell.x, cell.y) < tile_cells;
        return is_inside ? &drainage.nodes[cell.y * tile_cells + cell.x] : nullptr;
    };
    // Nodes just outside the tile may drain into it.
    constexpr int outer_side = tile_cells + 2;
    for (int i = 0; i < outer_side * outer_side; ++i) {
        const glm::ivec2 cell = glm::ivec2(i % outer_side, i / outer_side) - 1;
        const std::optional<int> drain = grid.drain(cell + DrainageGrid::margin);
        if (Node* const node = node_in_tile(cell)) {
            node->level = grid.level(cell + DrainageGrid::margin);
            node->drain = drain;
        }
        if (Node* const next = drain ? node_in_tile(cell + grid_neighbours[*drain]) : nullptr) {
            next->inflows |= 1U << (*drain ^ 2);
        }
    }
    return drainage;
}

std::shared_ptr<const RiverNetwork::Drainage> RiverNetwork::drainage(const glm::ivec2& tile) const {
    std::shared_ptr<const Drainage> known = drainages_.find({tile.x, tile.y});
    if (known == nullptr) {
        known = std::make_shared<const Drainage>(make_drainage(tile));
        drainages_.insert({tile.x, tile.y}, known);
    }
    return known;
}

std::shared_ptr<const RiverNetwork::Stretches> RiverNetwork::stretches(
    const glm::ivec2& tile) const {
    if (std::shared_ptr<const Stretches> known = stretches_.find({tile.x, tile.y})) {
        return known;
    }
    const auto made = std::make_shared<Stretches>();
    Walker walker(*this);
    for (int i = 0; i < tile_cells * tile_cells; ++i) {
        walker.add_stretches_of(tile * tile_cells + glm::ivec2(i % tile_cells, i / tile_cells),
                                *made);
    }
    stretches_.insert({tile.x, tile.y}, made, (made->size() + 1) * sizeof(RiverStretch));
    return made;
}

}  // namespace karst::graph
