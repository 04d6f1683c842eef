// Turns each operation's formula and rule into loops over arrays, once for each instruction set.
#include "graph/src/kernels/kernels.hpp"

#include <type_traits>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "graph/src/kernels/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/src/simd_dispatch.hpp"
#include "graph/src/kernels/arithmetic_ops-inl.hpp"
#include "graph/src/kernels/batch_steps-inl.hpp"
#include "graph/src/kernels/logic_ops-inl.hpp"
#include "graph/src/kernels/lookup_ops-inl.hpp"
#include "graph/src/kernels/native_op.hpp"
#include "graph/src/kernels/noise_ops-inl.hpp"
#include "graph/src/kernels/transcendental_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE {
namespace {

/// For the instructions whose values are put in place by others.
struct NoKernel {};

/// A kernel that takes whole arrays rather than one vector at a time.
template <class Kernel>
concept TakesArrays = requires(const ValueArgs& args) {
    Kernel::values(args);
};

template <class Kernel>
Kernel make_kernel(const Resource* resource) {
    if constexpr (std::is_empty_v<Kernel>) {
        return {};
    } else {
        return Kernel(*resource);
    }
}

template <class Kernel, std::size_t... Operands>
HWY_FLATTEN void value_loop(const ValueArgs& args) {
    const auto kernel = make_kernel<Kernel>(args.resource);
    // Copies, since a store through `out` might change `args` for all the compiler knows.
    const std::array<Operand, sizeof...(Operands)> in{args.in[Operands]...};
    float* const out = args.out[0];
    const std::size_t count = args.count;
    for (std::size_t i = 0; i < count; i += lanes) {
        store(kernel.value(load(in[Operands].at(i))...), out + i);
    }
}

/// Stores a result, or the unknown range where it or an operand is not finite.
template <std::size_t... Operands>
HWY_INLINE void store_range(const RangeArgs& args, std::size_t result, std::size_t i, Range range) {
    Mask known = is_known(range);
    ((known = hn::And(known, load(args.in[Operands].max.at(i)) < splat(infinity))), ...);
    range = choose(known, range, unknown_range());
    store(range.min, args.out_min[result] + i);
    store(range.max, args.out_max[result] + i);
}

template <class Kernel, std::size_t... Operands>
HWY_FLATTEN void range_loop(const RangeArgs& args) {
    const auto kernel = make_kernel<Kernel>(args.resource);
    for (std::size_t i = 0; i < args.count; i += lanes) {
        store_range<Operands...>(args, 0, i, kernel.range(load(args.in[Operands], i)...));
    }
}

template <class Kernel, std::size_t... Operands>
void array_ranges(const RangeArgs& args) {
    Kernel::ranges(args);
    for (std::size_t result = 0; result < max_operands && args.out_min[result] != nullptr;
         ++result) {
        for (std::size_t i = 0; i < args.count; i += lanes) {
            const Range range{load(args.out_min[result] + i), load(args.out_max[result] + i)};
            store_range<Operands...>(args, result, i, range);
        }
    }
}

template <class Kernel, std::size_t... Operands>
constexpr OpKernels loops_of(std::index_sequence<Operands...> /*operands*/) {
    if constexpr (std::is_same_v<Kernel, NoKernel>) {
        return {};
    } else if constexpr (TakesArrays<Kernel>) {
        return {&Kernel::values, &array_ranges<Kernel, Operands...>};
    } else {
        return {&value_loop<Kernel, Operands...>, &range_loop<Kernel, Operands...>};
    }
}

#define KARST_OP_LOOPS(name, kernel, inputs, costly) \
    loops_of<kernel>(std::make_index_sequence<inputs>{}),

constexpr Kernels all_kernels{
    .ops = {KARST_GRAPH_OPS(KARST_OP_LOOPS)},
    .fill = &fill,
    .stack_tile = &stack_tile,
    .matter_bits = &matter_bits,
    .tile_ranges = &tile_ranges,
    .blend_materials = &blend_materials,
};

#undef KARST_OP_LOOPS

[[maybe_unused]] const Kernels& target_kernels() {
    return all_kernels;
}

}  // namespace
}  // namespace karst::graph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::graph {

const Kernels& kernels_for(SimdLevel level) {
    return KARST_SIMD_SELECT(level, target_kernels)();
}

}  // namespace karst::graph
#endif
