// Blocks or tiles, made in passes that each read the one before.
#pragma once

#include <glm/vec2.hpp>
#include <optional>
#include <set>
#include <variant>

#include "karst/generators/graph_generator.hpp"

namespace karst {

/// How far beyond a block the first pass may have to be generated, on each side.
inline constexpr int max_pass_padding = 64;
inline constexpr int max_tile_padding = 1024;

/// A tree, a ruin or a village.
struct Structure {
    static constexpr std::uint16_t keep = 0;
    static constexpr std::uint16_t air = 65535;
    static constexpr int max_size = 256;

    Vec3i size{0};
    std::vector<std::uint16_t> blocks;  ///< In the order of a VoxelBuffer.
    Vec3i anchor{0};                    ///< The block that goes on the site.
    float weight = 1;                   ///< How often it is chosen.
};

/// Puts at most one structure in each square of a grid.
struct StructurePass {
    std::vector<Structure> structures;
    int spacing = 16;  ///< The width of a square.
    float chance = 1;
    std::int32_t seed = 0;
    /// A site is used only where this graph's CustomOutput is above 0.
    std::optional<Graph> condition;

    /// A site is the air over the highest block between these heights; or without `on_ground`, any
    /// place between them.
    int min_y = -64;
    int max_y = 192;
    bool on_ground = true;
    std::set<std::uint16_t> on;  ///< The blocks that it may stand on; if none are given, any.

    bool rotate = true;    ///< By a random number of quarter turns.
    bool replace = false;  ///< Whether its blocks take the place of others, or only of air.
};

/// In a graph, an OutputType of 0 keeps what is there, and OutputAir makes air.
using Pass = std::variant<Graph, StructurePass>;

/// At LOD 0, a block is the same as that part of any larger one. At a coarser LOD, queries look at
/// that LOD's voxels, so a rule such as "grass under air" holds at any distance.
[[nodiscard]] Result<std::shared_ptr<const Generator>> make_pass_generator(
    const std::vector<Pass>& passes, const ParameterValues& parameters = {},
    const EvaluationOptions& options = {}, const GraphEnvironment& environment = {});

/// The same on the plane of x and y. Immutable.
class TileGenerator {
public:
    [[nodiscard]] static Result<TileGenerator> create(const std::vector<Graph>& passes,
                                                      const ParameterValues& parameters = {},
                                                      const EvaluationOptions& options = {},
                                                      const GraphEnvironment& environment = {});

    /// Row by row, lowest y first. A side may be up to 8,192 tiles.
    [[nodiscard]] Result<std::vector<std::int32_t>> generate(const glm::ivec2& origin,
                                                             const glm::ivec2& size) const;

private:
    struct State;
    std::shared_ptr<const State> state_;
};

}  // namespace karst
