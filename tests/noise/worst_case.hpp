// Proves limits for a sum of terms on a lattice, whatever each lattice point's hash may be.
#pragma once

#include <cstddef>

namespace karst::test {

/// How a lattice point's weight fades with the offset from it.
enum class Weight {
    radial,   ///< (reach^2 - length^2)^4, on the simplex lattice.
    hermite,  ///< A product over the axes, on the square grid; so are the next two.
    quintic,
    cubic,
};

struct LatticeSum {
    std::size_t dimensions = 2;
    Weight weight = Weight::radial;
    bool ramps = false;  ///< A term is its weight times dot(gradient, offset), or else -1 to 1.
    double reach_squared = 0;
};

/// An upper bound, within a few percent, on the magnitude of the sum's derivative of this order
/// (0 to 2), at any point and in any direction.
double worst_case(const LatticeSum& sum, int order);

}  // namespace karst::test
