// The kernel of Op::native, which is the same for every instruction set.
#pragma once

#include "graph/src/kernels/kernels.hpp"

namespace karst::graph {

struct NativeOp {
    static void values(const ValueArgs& args);
    static void ranges(const RangeArgs& args);
};

}  // namespace karst::graph
