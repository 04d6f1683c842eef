#include "graph/src/routines/drainage.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <queue>
#include <tuple>

#include "core/src/assert.hpp"

namespace karst::graph {

DrainageGrid::DrainageGrid(int side, std::vector<glm::dvec2> places, std::vector<float> heights,
                           float sea_level)
    : side_(side),
      places_(std::move(places)),
      heights_(std::move(heights)),
      levels_(heights_),
      sea_level_(sea_level) {
    KARST_ASSERT(heights_.size() == static_cast<std::size_t>(side) * side);
}

bool DrainageGrid::are_linked(const glm::ivec2& node, const glm::ivec2& step) const {
    if (step.x == 0 || step.y == 0) {
        return true;
    }
    const float own = height(node) + height(node + step);
    const float other = height(node + glm::ivec2(step.x, 0)) + height(node + glm::ivec2(0, step.y));
    return own < other || (own == other && step.x == step.y);
}

bool DrainageGrid::is_hollow(const glm::ivec2& node) const {
    return height(node) > sea_level_ &&
           std::none_of(grid_neighbours.begin(), grid_neighbours.end(),
                        [&](const glm::ivec2& step) {
                            return height(node + step) < height(node) && are_linked(node, step);
                        });
}

/// It floods the hollow, lowest node first, as rising water would, until it meets lower ground.
std::vector<glm::ivec2> DrainageGrid::find_way_out(const glm::ivec2& hollow, float max_cut) const {
    constexpr int width = 2 * breach_reach + 1;
    constexpr int unseen = -1;
    const auto node_at = [&](int place) {
        return hollow + glm::ivec2(place % width, place / width) - breach_reach;
    };
    std::array<int, std::size_t{width} * width> came_from{};
    came_from.fill(unseen);
    constexpr int start = breach_reach * width + breach_reach;
    came_from[start] = start;

    using Shore = std::pair<float, int>;  // A height, and a place in `came_from`.
    std::priority_queue<Shore, std::vector<Shore>, std::greater<>> shore;
    shore.emplace(height(hollow), start);
    while (!shore.empty() && shore.top().first <= height(hollow) + max_cut) {
        const auto [reached, place] = shore.top();
        shore.pop();
        if (reached < height(hollow)) {
            std::vector<glm::ivec2> way;
            for (int at = place; at != start; at = came_from[at]) {
                way.push_back(node_at(at));
            }
            way.push_back(hollow);
            return way;
        }
        for (const glm::ivec2& step : grid_neighbours) {
            const glm::ivec2 offset = node_at(place) + step - hollow;
            const int next = place + step.y * width + step.x;
            if (std::max(std::abs(offset.x), std::abs(offset.y)) <= breach_reach &&
                came_from[next] == unseen && are_linked(node_at(place), step)) {
                came_from[next] = place;
                shore.emplace(height(node_at(next)), next);
            }
        }
    }
    return {};
}

/// Each hollow looks only at the heights as they were, and a node takes the lowest level that any
/// gives it. So the order of the hollows does not matter, and nor does where the grid ends.
void DrainageGrid::breach_hollows(float max_cut) {
    for (int y = breach_reach; y < side_ - breach_reach; ++y) {
        for (int x = breach_reach; x < side_ - breach_reach; ++x) {
            if (!is_hollow({x, y})) {
                continue;
            }
            const std::vector<glm::ivec2> way = find_way_out({x, y}, max_cut);
            for (std::size_t i = 1; i + 1 < way.size(); ++i) {
                const float lowest = std::max(height(way.front()), sea_level_);
                const float share = static_cast<float>(i) / static_cast<float>(way.size() - 1);
                float& level = levels_[index_of(way[i])];
                level = std::min(level, lowest + (height(way.back()) - lowest) * share);
            }
        }
    }
}

std::optional<int> DrainageGrid::drain(const glm::ivec2& node) const {
    std::optional<int> steepest;
    double steepest_fall = 0;
    for (int way = 0; way < 8 && level(node) > sea_level_; ++way) {
        const glm::ivec2 next = node + grid_neighbours[way];
        const double fall = static_cast<double>(level(node) - level(next)) /
                            glm::distance(places_[index_of(node)], places_[index_of(next)]);
        if (fall > steepest_fall && are_linked(node, grid_neighbours[way])) {
            steepest = way;
            steepest_fall = fall;
        }
    }
    return steepest;
}

}  // namespace karst::graph
