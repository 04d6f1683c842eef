// What one stamp does to the ground, wherever it is put.
#pragma once

#include <span>

#include "graph/src/run/program.hpp"
#include "graph/src/tape/routine.hpp"

namespace karst::graph {

/// The results of a routine of stamps, whose one operand is the ground: a height or a distance.
namespace stamped {
inline constexpr std::size_t ground = 0;
inline constexpr std::size_t mask = 1;  ///< The greatest weight of any stamp. 0 means unchanged.
inline constexpr std::size_t kept = 2;  ///< The share that is left of the ground's own looks.
/// From here on, the stamps' materials and attributes, each times its share.
inline constexpr std::size_t looks = 3;
}  // namespace stamped

/// A stamp is a program like any other. It gets the voxel's position, the ground so far as the
/// tape's given distance, and its point's attributes. Its values are in the order above: the new
/// ground, its weight, and for a surface its share of the looks, and those.
class StampBody {
public:
    explicit StampBody(Program program) : program_(std::move(program)) {}

    [[nodiscard]] std::size_t result_count() const { return program_.outputs().values.size(); }
    [[nodiscard]] bool has_doubles() const { return program_.has_doubles(); }
    [[nodiscard]] std::uint64_t hash(const ResourceHash& hash_resource) const;

    /// These write the results as they are without any stamp.
    static void start(const RoutineBatch& batch);
    static void start(const RoutineBoxes& boxes);

    /// For boxes that too many stamps may touch to go through them.
    static void give_up(const RoutineBoxes& boxes, std::size_t box);

    /// Applies one stamp at some points of a batch. `context` has the attributes for each of those,
    /// and if it has their ranges too, the program first drops what cannot matter.
    void apply(const RoutineBatch& batch, std::span<const std::uint32_t> lanes,
               const RunContext& context) const;

    /// The same for the ranges of some boxes. The stamp is sure to be applied within `reach`.
    void apply(const RoutineBoxes& boxes, std::span<const std::uint32_t> touched, const Box& reach,
               const RunContext& context) const;

private:
    Program program_;
};

}  // namespace karst::graph
