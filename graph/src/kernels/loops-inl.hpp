// Turns each operation's formula and rule into loops over arrays.
#if defined(KARST_GRAPH_LOOPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_LOOPS_INL
#undef KARST_GRAPH_LOOPS_INL
#else
#define KARST_GRAPH_LOOPS_INL
#endif

#include <type_traits>
#include <utility>

#include "graph/src/kernels/arithmetic_ops-inl.hpp"
#include "graph/src/kernels/batch_steps-inl.hpp"
#include "graph/src/kernels/logic_ops-inl.hpp"
#include "graph/src/kernels/lookup_ops-inl.hpp"
#include "graph/src/kernels/native_op.hpp"
#include "graph/src/kernels/noise_ops-inl.hpp"
#include "graph/src/kernels/transcendental_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS {

/// For the instructions whose values are put in place by others.
struct NoKernel {};

/// From floats to doubles. Like Narrow, it is among the kernels of doubles.
struct Widen {
    static void values(const ValueArgs& args) { copy(args.in[0], args.count, args.out[0]); }

    static void ranges(const RangeArgs& args) {
        copy(args.in[0].min, args.count, args.out_min[0]);
        copy(args.in[0].max, args.count, args.out_max[0]);
    }

private:
    static void copy(const Operand from, std::size_t count, void* to) {
        for (std::size_t i = 0; i < count; i += lanes) {
            store(convert(Floats{}, hn::Load(Singles{}, from.at(i))), static_cast<Number*>(to) + i);
        }
    }
};

/// From doubles to floats. Targets differ in what they make of a number that is too large, so it
/// becomes the largest float.
struct Narrow {
    static void values(const ValueArgs& args) {
        const Operand in = args.in[0];
        auto* const out = static_cast<float*>(args.out[0]);
        const std::size_t count = args.count;
        for (std::size_t i = 0; i < count; i += lanes) {
            hn::Store(rounded(load(in, i)), Singles{}, out + i);
        }
    }

    static void ranges(const RangeArgs& args) {
        const auto [min, max] = float_ranges(args, 0);
        for (std::size_t i = 0; i < args.count; i += lanes) {
            const Range range = load(args.in[0], i);
            // Infinite where nothing is known, and else 0.
            const auto most = convert(Singles{}, hn::IfThenZeroElse(is_known(range), splat(3e38F)));
            hn::Store(rounded(range.min) - (most + most), Singles{}, min + i);
            hn::Store(rounded(range.max) + (most + most), Singles{}, max + i);
        }
    }

private:
    static hn::Vec<Singles> rounded(Float x) {
        const Float most = splat(std::numeric_limits<float>::max());
        return convert(Singles{}, greater(hn::Neg(most), lesser(most, x)));
    }
};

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
    auto* const out = static_cast<Number*>(args.out[0]);
    const std::size_t count = args.count;
    for (std::size_t i = 0; i < count; i += lanes) {
        store(kernel.value(load(in[Operands], i)...), out + i);
    }
}

/// Stores a result, or the unknown range where it or an operand is not finite.
template <std::size_t... Operands>
HWY_INLINE void store_range(const RangeArgs& args, std::size_t result, std::size_t i, Range range) {
    Mask known = is_known(range);
    ((known = hn::And(known, load(args.in[Operands].max, i) < splat(infinity))), ...);
    range = choose(known, range, unknown_range());
    store(range.min, static_cast<Number*>(args.out_min[result]) + i);
    store(range.max, static_cast<Number*>(args.out_max[result]) + i);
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
            const Range range{load(static_cast<Number*>(args.out_min[result]) + i),
                              load(static_cast<Number*>(args.out_max[result]) + i)};
            store_range<Operands...>(args, result, i, range);
        }
    }
}

template <class Kernel, std::size_t... Operands>
constexpr OpKernels loops_of(std::index_sequence<Operands...> /*operands*/) {
    if constexpr (std::is_same_v<Kernel, NoKernel>) {
        return {};
    } else if constexpr (TakesArrays<Kernel> && in_doubles) {
        // These have floats on one side, and see to unknown operands themselves.
        return {&Kernel::values, &Kernel::ranges};
    } else if constexpr (TakesArrays<Kernel>) {
        return {&Kernel::values, &array_ranges<Kernel, Operands...>};
    } else {
        return {&value_loop<Kernel, Operands...>, &range_loop<Kernel, Operands...>};
    }
}

#define KARST_OP_LOOPS(name, kernel, inputs, costly) \
    loops_of<kernel>(std::make_index_sequence<inputs>{}),

inline const Kernels<Number>& target_kernels() {
    static constexpr Kernels<Number> all{
        .ops = {{KARST_GRAPH_OPS(KARST_OP_LOOPS)}},
        .fill = &fill,
        .stack_tile = &stack_tile,
        .tile_ranges = &tile_ranges,
    };
    return all;
}

#undef KARST_OP_LOOPS

}  // namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS
HWY_AFTER_NAMESPACE();

#endif
