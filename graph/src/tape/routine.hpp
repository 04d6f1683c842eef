// Operations with any number of operands and results, which do their own work.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>

#include "graph/src/tape/native.hpp"
#include "karst/core/box.hpp"

namespace karst::graph {

struct Resource;

using ResourceHash = std::function<std::uint64_t(const Resource&)>;

/// One array of `count` numbers for each operand and result.
struct RoutineBatch {
    std::size_t count = 0;
    std::array<const double*, 3> position{};  ///< Any numbers, even NaN.
    std::span<const float* const> in;
    std::span<float* const> out;
    const RunContext* context = nullptr;

    [[nodiscard]] Vec3d point(std::size_t i) const {
        return {position[0][i], position[1][i], position[2][i]};
    }
};

/// One array of `count` ranges for each operand and result. Those of the results start as unknown.
struct RoutineBoxes {
    std::size_t count = 0;
    const Box* boxes = nullptr;  ///< Of the position. A side may be infinite.
    std::span<const Interval* const> in;
    std::span<Interval* const> out;
    const RunContext* context = nullptr;
};

/// Immutable but for caches; many threads run it at once. A result must depend only on the operands
/// at the same place of the batch, and on the LOD.
class Routine {
public:
    virtual ~Routine() = default;

    /// Whether its first three operands are a position. Those are not among `in`.
    [[nodiscard]] virtual bool has_position() const { return true; }
    [[nodiscard]] virtual std::size_t result_count() const = 0;

    virtual void compute(const RoutineBatch& batch) const = 0;
    virtual void bound(const RoutineBoxes& boxes) const = 0;

    /// Of all that its results depend on. It hashes resources with the function that it is given.
    [[nodiscard]] virtual std::uint64_t hash(const ResourceHash& hash_resource) const = 0;

    /// Of a host's code that it runs, which no hash can tell from other code.
    [[nodiscard]] virtual std::uintptr_t address() const { return 0; }
};

}  // namespace karst::graph
