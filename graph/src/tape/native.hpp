// Operations that call out of the tape.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>

#include <string>
#include <string_view>
#include "karst/core/chunk_key.hpp"
#include "karst/core/coordinates.hpp"
#include "karst/core/interval.hpp"

namespace karst::graph {

using OperandArrays = std::array<const float*, 3>;
using OperandRanges = std::array<Interval, 3>;

/// What a pass asks about the one before it, around each cell.
struct PassQuery {
    enum class Kind : std::uint8_t {
        tile,      ///< The id at the offset `min`.
        count,     ///< How many cells from `min` to `max` have the id `tile`.
        distance,  ///< To the nearest other cell with the id `tile`, up to `max.x`, or one more.
    };

    Kind kind = Kind::tile;
    Vec3i min{0};
    Vec3i max{0};
    int tile = 0;
};

class PreviousPass {
public:
    virtual void answer(const PassQuery& query, const OperandArrays& cells,
                        std::span<float> out) = 0;
    [[nodiscard]] virtual Interval bound(const PassQuery& query, const OperandRanges& cells) = 0;

protected:
    ~PreviousPass() = default;
};

/// What differs from one run of a program to the next, besides the positions.
struct RunContext {
    std::optional<int> lod =
        0;  ///< None for bounds that must hold at every LOD up to `coarsest_lod`.
    PreviousPass* previous = nullptr;
    /// Attribute `slot` of point `i` of the batch is at `i * stride + slot * slot_stride`.
    const float* attributes = nullptr;
    std::size_t stride = 0;
    std::size_t slot_stride = 1;
    const Interval* attribute_ranges = nullptr;  ///< By slot, for bounds. Null if none are known.
    int coarsest_lod = max_view_lod_count - 1;

    /// The LODs that bounds must hold at.
    [[nodiscard]] int first_lod() const { return lod.value_or(0); }
    [[nodiscard]] int last_lod() const { return lod.value_or(coarsest_lod); }
};

inline constexpr std::string_view lod_uniform = "/lod";  ///< No parameter's name has a slash.

struct Native {
    std::function<void(const OperandArrays&, std::span<float>, const RunContext&)> values;
    /// It is given finite ranges only. If it is empty, nothing is known.
    std::function<Interval(const OperandRanges&, const RunContext&)> range;
    std::optional<PassQuery> query;
    /// For one whose identity holds an address: a hash of it that is the same in every run.
    std::function<std::uint64_t()> content_hash = nullptr;
    /// Set if it is one number for a whole run, which a shader can take as a uniform: the name of a
    /// parameter of the top graph, or lod_uniform.
    std::string uniform{};
};

}  // namespace karst::graph
