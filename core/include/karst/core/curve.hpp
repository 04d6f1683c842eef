// A function of one number, drawn as a spline.
#pragma once

#include <span>
#include <vector>

#include "karst/core/interval.hpp"
#include "karst/core/result.hpp"

namespace karst {

struct CurvePoint {
    float x = 0;
    float y = 0;
    float left_slope = 0;
    float right_slope = 0;

    friend bool operator==(const CurvePoint&, const CurvePoint&) = default;
};

/// Cubic spans through points, baked to evenly spaced samples that are read linearly. Outside its
/// domain a curve keeps its end values. This is the model of Godot's Curve.
class Curve {
public:
    static constexpr int default_resolution = 100;
    static constexpr int max_resolution = 16384;

    /// Needs at least one point, in order of x.
    [[nodiscard]] static Result<Curve> create(std::vector<CurvePoint> points,
                                              Interval domain = {0, 1},
                                              int resolution = default_resolution);

    [[nodiscard]] std::span<const CurvePoint> points() const { return points_; }
    [[nodiscard]] Interval domain() const { return domain_; }

    /// From one end of the domain to the other, both included.
    [[nodiscard]] std::span<const float> samples() const { return samples_; }

private:
    Curve() = default;

    std::vector<CurvePoint> points_;
    Interval domain_;
    std::vector<float> samples_;
};

}  // namespace karst
