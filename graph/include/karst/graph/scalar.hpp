// The arithmetic that nodes are written in. It computes nothing: it adds operations to the graph
// being compiled, which then run on vectors and have bounds like any other.
#pragma once

#include <cstdint>
#include <limits>

namespace karst::graph {

class TapeBuilder;

/// One number for each voxel: a constant, a value on a tape, or not known yet. Whatever is
/// computed from a pending scalar is pending too, and writes nothing.
class Scalar {
public:
    Scalar(float constant = 0) : constant_(static_cast<double>(constant)) {}
    Scalar(TapeBuilder& builder, std::uint32_t id) : builder_(&builder), id_(id) {}

    /// A constant with all the digits of a double. Arithmetic between it and other constants is
    /// done in doubles too. A graph that computes in floats rounds the result.
    [[nodiscard]] static Scalar from_double(double constant) {
        Scalar scalar;
        scalar.constant_ = constant;
        scalar.is_double_ = true;
        return scalar;
    }

    [[nodiscard]] static Scalar pending() {
        Scalar scalar;
        scalar.id_ = pending_id;
        return scalar;
    }

    [[nodiscard]] bool is_pending() const { return id_ == pending_id; }
    [[nodiscard]] bool is_constant() const { return builder_ == nullptr && !is_pending(); }
    [[nodiscard]] bool is(float number) const {
        return is_constant() && constant_ == static_cast<double>(number);
    }
    [[nodiscard]] bool is_double() const { return is_double_; }
    [[nodiscard]] float constant() const { return static_cast<float>(constant_); }
    [[nodiscard]] double double_constant() const { return constant_; }
    [[nodiscard]] TapeBuilder* builder() const { return builder_; }
    [[nodiscard]] std::uint32_t id() const { return id_; }

private:
    static constexpr std::uint32_t pending_id = std::numeric_limits<std::uint32_t>::max();

    TapeBuilder* builder_ = nullptr;
    std::uint32_t id_ = 0;
    bool is_double_ = false;
    double constant_ = 0;
};

Scalar operator+(Scalar a, Scalar b);
Scalar operator-(Scalar a, Scalar b);
Scalar operator-(Scalar a);
Scalar operator*(Scalar a, Scalar b);
Scalar operator/(Scalar a, Scalar b);  ///< 0 where `b` is 0.

Scalar abs(Scalar x);
Scalar floor(Scalar x);
Scalar sqrt(Scalar x);  ///< 0 where `x` is negative.
Scalar sin(Scalar x);
Scalar cos(Scalar x);
Scalar atan2(Scalar y, Scalar x);
Scalar pow(Scalar x, Scalar exponent);
Scalar min(Scalar a, Scalar b);
Scalar max(Scalar a, Scalar b);
Scalar mix(Scalar a, Scalar b, Scalar ratio);

/// 1 or 0.
Scalar less(Scalar a, Scalar b);
Scalar equal(Scalar a, Scalar b);

/// `if_set` where the condition is not 0, else `if_clear`.
Scalar select(Scalar condition, Scalar if_set, Scalar if_clear);

/// A whole number from 0 to 2^24 - 1 that looks random.
Scalar hash(Scalar a, Scalar b);

}  // namespace karst::graph
