// The vector steps around a tape: preparing its inputs and finding their ranges.
#if defined(KARST_GRAPH_BATCH_STEPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_BATCH_STEPS_INL
#undef KARST_GRAPH_BATCH_STEPS_INL
#else
#define KARST_GRAPH_BATCH_STEPS_INL
#endif

#include "graph/src/kernels/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS {

inline constexpr std::size_t tile_size = 16;
inline constexpr std::size_t brick_size = 64;

inline void fill(Number* values, std::size_t count, Number value) {
    for (std::size_t i = 0; i < count; i += lanes) {
        store(splat(value), values + i);
    }
}

inline void stack_tile(const Number* tile, Number* brick) {
    for (std::size_t i = 0; i < brick_size; i += lanes) {
        store(load(tile + i % tile_size), brick + i);
    }
}

inline void tile_ranges(const Number* values, std::size_t count, Number* min, Number* max) {
    for (std::size_t tile = 0; tile < count; ++tile) {
        Range all = fixed_range(infinity, -infinity);
        for (std::size_t i = 0; i < tile_size; i += lanes) {
            const Float value = load(values + tile * tile_size + i);
            const Range point{value, value};
            all = hull(all, choose(is_known(point), point, unknown_range()));
        }
        min[tile] = hn::GetLane(hn::MinOfLanes(Floats{}, all.min));
        max[tile] = hn::GetLane(hn::MaxOfLanes(Floats{}, all.max));
    }
}

}  // namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS
HWY_AFTER_NAMESPACE();

#endif
