// The operations that every node lowers to.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace karst::graph {

// X(name, Kernel, inputs, costly). A kernel is a struct in kernels/ with a vector formula and an
// interval rule. An operation is costly when skipping it pays for working out that it may be.
#define KARST_GRAPH_OPS(X)                \
    X(constant, NoKernel, 0, false)       \
    X(input, NoKernel, 0, false)          \
    X(part, NoKernel, 1, false)           \
    X(add, Add, 2, false)                 \
    X(subtract, Subtract, 2, false)       \
    X(multiply, Multiply, 2, false)       \
    X(divide, Divide, 2, false)           \
    X(square, Square, 1, false)           \
    X(sqrt, SquareRoot, 1, false)         \
    X(abs, Absolute, 1, false)            \
    X(floor, RoundDown, 1, false)         \
    X(wrap, Wrap, 2, false)               \
    X(hermite, Hermite, 1, false)         \
    X(tame, Tame, 1, false)               \
    X(less, Less, 2, false)               \
    X(equal, Equal, 2, false)             \
    X(inside, Inside, 3, false)           \
    X(remainder, Remainder, 2, false)     \
    X(bit_and, Bitwise<BitAnd>, 2, false) \
    X(bit_or, Bitwise<BitOr>, 2, false)   \
    X(bit_xor, Bitwise<BitXor>, 2, false) \
    X(shift, Bitwise<BitShift>, 2, false) \
    X(hash, Hash, 2, false)               \
    X(min, Minimum, 2, false)             \
    X(max, Maximum, 2, false)             \
    X(smooth_min, SmoothMin, 3, false)    \
    X(mix, Mix, 3, false)                 \
    X(select, Select, 3, false)           \
    X(sin, Sine, 1, true)                 \
    X(cos, Cosine, 1, true)               \
    X(atan2, Arctangent, 2, true)         \
    X(pow, Power, 2, true)                \
    X(noise2, NoiseOp<2>, 2, true)        \
    X(noise3, NoiseOp<3>, 3, true)        \
    X(lod_noise2, LodNoiseOp<2>, 2, true) \
    X(lod_noise3, LodNoiseOp<3>, 3, true) \
    X(warp2, WarpOp<2>, 2, true)          \
    X(warp3, WarpOp<3>, 3, true)          \
    X(spot2, SpotOp<2>, 2, true)          \
    X(spot3, SpotOp<3>, 3, true)          \
    X(curve, CurveOp, 1, true)            \
    X(image, ImageOp, 2, true)            \
    X(native, NativeOp, 3, true)          \
    X(routine, NoKernel, 0, true)         \
    X(widen, Widen, 1, false)             \
    X(narrow, Narrow, 1, false)

enum class Op : std::uint8_t {
#define KARST_OP_NAME(name, kernel, inputs, costly) name,
    KARST_GRAPH_OPS(KARST_OP_NAME)
#undef KARST_OP_NAME
};

struct OpInfo {
    std::string_view name;
    std::size_t inputs = 0;
    bool costly = false;
};

inline constexpr std::array op_table{
#define KARST_OP_INFO(name, kernel, inputs, costly) OpInfo{#name, inputs, costly},
    KARST_GRAPH_OPS(KARST_OP_INFO)
#undef KARST_OP_INFO
};

/// Of any operation but Op::routine, whose Routine says how many it has.
inline constexpr std::size_t max_operands = 3;

[[nodiscard]] constexpr const OpInfo& info(Op op) {
    return op_table[static_cast<std::size_t>(op)];
}

/// Whether its results are floats even where it works on doubles.
[[nodiscard]] constexpr bool always_gives_floats(Op op) {
    return op == Op::noise2 || op == Op::noise3 || op == Op::lod_noise2 || op == Op::lod_noise3 ||
           op == Op::warp2 || op == Op::warp3 || op == Op::routine || op == Op::narrow;
}

}  // namespace karst::graph
