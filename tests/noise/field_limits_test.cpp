// Derives the limits in noise/fields.hpp afresh. After a change to a kernel, a failure here
// prints the number to use.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "noise/src/fields.hpp"
#include "noise/src/random_vectors.hpp"
#include "noise/worst_case.hpp"

namespace karst::test {
namespace {

using noise::Field;

void expect_just_above(float limit, double derived, const Field& field) {
    const double needed = derived * static_cast<double>(field.scale);
    EXPECT_GE(limit, needed);
    EXPECT_LE(limit, needed * 1.02);
}

void expect_limits(const Field& field, const LatticeSum& sum) {
    SCOPED_TRACE(testing::Message() << sum.dimensions << "D, scale " << field.scale);
    expect_just_above(field.range, worst_case(sum, 0), field);
    expect_just_above(field.slope, worst_case(sum, 1), field);
    if (field.curvature > 0) {
        expect_just_above(field.curvature, worst_case(sum, 2), field);
    }
}

template <std::size_t D>
void expect_all_limits() {
    constexpr auto reach = static_cast<double>(noise::simplex_reach_squared<D>);
    constexpr auto smooth_reach = static_cast<double>(noise::smooth_simplex_reach_squared<D>);
    expect_limits(noise::simplex_field<D>, {D, Weight::radial, true, reach});
    expect_limits(noise::smooth_simplex_field<D>, {D, Weight::radial, true, smooth_reach});
    expect_limits(noise::perlin_field<D>, {D, Weight::quintic, true});
    expect_limits(noise::value_field<D>, {D, Weight::hermite});
    expect_limits(noise::value_cubic_field<D>, {D, Weight::cubic});
    expect_limits(noise::simplex_warp_field<D>, {D, Weight::radial, true, reach});
    expect_limits(noise::reduced_warp_field<D>, {D, Weight::radial, false, reach});
}

TEST(FieldLimits, AreTheWorstCasesIn2D) {
    expect_all_limits<2>();
}

TEST(FieldLimits, AreTheWorstCasesIn3D) {
    expect_all_limits<3>();
}

/// A term is falloff^4 * dot(gradient, offset), with a gradient of length sqrt 2 and an offset
/// within reach.
void expect_omissions(const Field& field, double reach_squared, double least_distance, int terms) {
    const auto falloff = static_cast<double>(field.omitted_falloff);
    EXPECT_GE(falloff, reach_squared - least_distance * least_distance);
    const double cubes = terms * std::pow(falloff, 3) * std::numbers::sqrt2;
    expect_just_above(field.omitted, cubes * falloff * std::sqrt(reach_squared), field);
    expect_just_above(field.omitted_slope, cubes * (8 * reach_squared + falloff), field);
}

// With gaps a >= b >= c to a grid's nearest point, only the steps along b, and along a and b, can
// be in reach and left out. Neither is nearer than the middle of a face, and b exceeds 1/4 where
// they are in reach, which holds for only one of the two grids.
TEST(FieldLimits, CoverWhatSimplexLeavesOut) {
    expect_omissions(noise::simplex_field<3>, 0.6, std::sqrt(0.5), 2);
    const Field& reduced = noise::reduced_warp_field<3>;
    expect_just_above(reduced.omitted, 2 * std::pow(0.1, 4), reduced);
}

// On each axis, a point is left out only within reach of another, (3/2, 1/2, 1/2) away from it.
TEST(FieldLimits, CoverWhatSmoothSimplexLeavesOut) {
    expect_omissions(noise::smooth_simplex_field<3>, 0.75, std::sqrt(2.75) - std::sqrt(0.75), 1);
}

TEST(FieldLimits, RestOnRandomVectorsOfUnitLength) {
    for (std::size_t i = 0; i < noise::random_vector_count; ++i) {
        const float* const flat = &noise::random_vectors_2d[i * 2];
        const float* const solid = &noise::random_vectors_3d[i * 4];
        EXPECT_NEAR(std::hypot(flat[0], flat[1]), 1, 1e-6);
        EXPECT_NEAR(std::hypot(solid[0], solid[1], solid[2]), 1, 1e-6);
    }
}

}  // namespace
}  // namespace karst::test
