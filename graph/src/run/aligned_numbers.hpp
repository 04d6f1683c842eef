// Memory that kernels can load whole vectors from.
#pragma once

#include <algorithm>
#include <memory>
#include <new>

#include <tuple>
#include "graph/src/kernels/kernels.hpp"

namespace karst::graph {

template <class Number>
class AlignedNumbers {
public:
    /// Makes room for `count` numbers, padded to whole vectors. Growing loses the contents.
    Number* make_room(std::size_t count) {
        if (count > capacity_) {
            const std::size_t padded = whole_vectors(count);
            numbers_.reset(
                static_cast<Number*>(::operator new(padded * sizeof(Number), alignment)));
            capacity_ = padded;
            std::fill_n(numbers_.get(), padded, Number{0});
        }
        return data();
    }

    [[nodiscard]] Number* data() { return numbers_.get(); }
    [[nodiscard]] const Number* data() const { return numbers_.get(); }

private:
    static constexpr std::align_val_t alignment{vector_bytes};

    struct Release {
        void operator()(Number* numbers) const { ::operator delete(numbers, alignment); }
    };

    std::unique_ptr<Number, Release> numbers_;
    std::size_t capacity_ = 0;
};

/// Floats and doubles, for what may hold either. Each takes memory only once it is used.
class AlignedStorage {
public:
    template <class Number>
    [[nodiscard]] AlignedNumbers<Number>& of() {
        return std::get<AlignedNumbers<Number>>(both_);
    }

    template <class Number>
    [[nodiscard]] const AlignedNumbers<Number>& of() const {
        return std::get<AlignedNumbers<Number>>(both_);
    }

private:
    std::tuple<AlignedNumbers<float>, AlignedNumbers<double>> both_;
};

/// Calls `visit` with a float or a double, for code that is written once for both.
template <class Visit>
decltype(auto) with_number_type(bool is_double, const Visit& visit) {
    return is_double ? visit(0.0) : visit(0.0F);
}

}  // namespace karst::graph
