#include "graph/src/kernels/native_op.hpp"

#include <algorithm>
#include <cmath>

#include "graph/src/tape/resource.hpp"

namespace karst::graph {

void NativeOp::values(const ValueArgs& args) {
    std::array<std::array<float, max_batch>, max_operands> spread;
    OperandArrays inputs{};
    for (std::size_t i = 0; i < max_operands; ++i) {
        inputs[i] = args.in[i].at(0);
        if (args.in[i].index_mask == 0) {
            std::fill_n(spread[i].begin(), args.count, args.in[i][0]);
            inputs[i] = spread[i].data();
        }
    }
    std::get<Native>(args.resource->data)
        .values(inputs, {static_cast<float*>(args.out[0]), args.count}, *args.context);
}

void NativeOp::ranges(const RangeArgs& args) {
    const Native& native = std::get<Native>(args.resource->data);
    for (std::size_t box = 0; box < whole_vectors(args.count); ++box) {
        OperandRanges inputs;
        bool is_known = native.range && box < args.count;
        for (std::size_t i = 0; is_known && i < max_operands; ++i) {
            inputs[i] = {args.in[i].min[box], args.in[i].max[box]};
            is_known = std::isfinite(inputs[i].max);
        }
        const Interval range = is_known ? native.range(inputs, *args.context) : Interval{};
        static_cast<float*>(args.out_min[0])[box] = range.min;
        static_cast<float*>(args.out_max[0])[box] = range.max;
    }
}

}  // namespace karst::graph
