// Memory that kernels can load whole vectors from.
#pragma once

#include <algorithm>
#include <memory>
#include <new>

#include "graph/src/kernels/kernels.hpp"

namespace karst::graph {

class AlignedFloats {
public:
    /// Makes room for `count` floats, padded to whole vectors. Growing loses the contents.
    float* make_room(std::size_t count) {
        if (count > capacity_) {
            const std::size_t padded = whole_vectors(count);
            floats_.reset(static_cast<float*>(::operator new(padded * sizeof(float), alignment)));
            capacity_ = padded;
            std::fill_n(floats_.get(), padded, 0.0F);
        }
        return data();
    }

    [[nodiscard]] float* data() { return floats_.get(); }
    [[nodiscard]] const float* data() const { return floats_.get(); }

private:
    static constexpr std::align_val_t alignment{vector_bytes};

    struct Release {
        void operator()(float* floats) const { ::operator delete(floats, alignment); }
    };

    std::unique_ptr<float, Release> floats_;
    std::size_t capacity_ = 0;
};

}  // namespace karst::graph
