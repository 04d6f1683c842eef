// The kernels on doubles, once for each instruction set.
#include "graph/src/kernels/kernels.hpp"

#define KARST_NUMBERS doubles
#define KARST_NUMBER_BITS 64

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "graph/src/kernels/double_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/src/simd_dispatch.hpp"
#include "graph/src/kernels/loops-inl.hpp"

#if HWY_ONCE
namespace karst::graph {

template <>
const Kernels<double>& kernels_of<double>(SimdLevel level) {
    return KARST_SIMD_SELECT(level, doubles::target_kernels)();
}

}  // namespace karst::graph
#endif
