// The kernels on floats, once for each instruction set.
#include "graph/src/kernels/kernels.hpp"

#define KARST_NUMBERS floats
#define KARST_NUMBER_BITS 32

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "graph/src/kernels/float_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/src/simd_dispatch.hpp"
#include "graph/src/kernels/loops-inl.hpp"
#include "graph/src/kernels/output_steps-inl.hpp"

#if HWY_ONCE
namespace karst::graph {

template <>
const Kernels<float>& kernels_of<float>(SimdLevel level) {
    return KARST_SIMD_SELECT(level, floats::target_kernels)();
}

const OutputKernels& output_kernels_of(SimdLevel level) {
    return KARST_SIMD_SELECT(level, floats::target_output_kernels)();
}

}  // namespace karst::graph
#endif
