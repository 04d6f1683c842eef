// Which way water runs over a grid of heights.
#pragma once

#include <array>
#include <glm/vec2.hpp>
#include <optional>
#include <vector>

namespace karst::graph {

/// The opposite of number n is number n ^ 2.
inline constexpr std::array<glm::ivec2, 8> grid_neighbours{
    {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}}};

/// A square of nodes, each linked to the four beside it. Of the two diagonals of each cell, only
/// the lower is a link, so no two links cross.
class DrainageGrid {
public:
    /// How many nodes a hollow's way out may lie from it, on each axis.
    static constexpr int breach_reach = 8;
    /// Nodes that are nearer to the border than this do not get their true levels and drains.
    static constexpr int margin = 2 * breach_reach + 3;

    /// Row by row. Nodes at or below `sea_level` are sea.
    DrainageGrid(int side, std::vector<glm::dvec2> places, std::vector<float> heights,
                 float sea_level);

    /// Lowers a way out of each hollow that has lower ground nearby, beyond a rim of at most
    /// `max_cut`.
    void breach_hollows(float max_cut);

    [[nodiscard]] float level(const glm::ivec2& node) const { return levels_[index_of(node)]; }

    /// Among grid_neighbours, the steepest way down. None for a lake or the sea.
    [[nodiscard]] std::optional<int> drain(const glm::ivec2& node) const;

private:
    [[nodiscard]] std::size_t index_of(const glm::ivec2& node) const {
        return static_cast<std::size_t>(node.y) * side_ + node.x;
    }
    [[nodiscard]] float height(const glm::ivec2& node) const { return heights_[index_of(node)]; }
    [[nodiscard]] bool are_linked(const glm::ivec2& node, const glm::ivec2& step) const;
    [[nodiscard]] bool is_hollow(const glm::ivec2& node) const;
    /// From the way out back to the hollow. Empty if there is none.
    [[nodiscard]] std::vector<glm::ivec2> find_way_out(const glm::ivec2& hollow,
                                                       float max_cut) const;

    int side_;
    std::vector<glm::dvec2> places_;
    std::vector<float> heights_;
    std::vector<float> levels_;  ///< The heights, with the breaches.
    float sea_level_;
};

}  // namespace karst::graph
