// At one point and in one direction the terms are independent, so the worst case is the sum of
// each term's own. Directions come from a grid, and points from splitting the box that may hold
// the greatest value; a margin covers what lies between, in both.
#include "noise/worst_case.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <queue>
#include <vector>

namespace karst::test {
namespace {

using Vector = std::array<double, 3>;

double dot(const Vector& a, const Vector& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

Vector minus(const Vector& a, const Vector& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

/// A weight with its derivatives.
struct Jet {
    double value = 0;
    Vector first{};
    std::array<Vector, 3> second{};
};

Jet radial_jet(double reach_squared, const Vector& offset) {
    const double a = std::max(reach_squared - dot(offset, offset), 0.0);
    Jet jet{.value = a * a * a * a};
    for (std::size_t i = 0; i < 3; ++i) {
        jet.first[i] = -8 * a * a * a * offset[i];
        for (std::size_t j = 0; j < 3; ++j) {
            jet.second[i][j] = 48 * a * a * offset[i] * offset[j] - (i == j ? 8 * a * a * a : 0);
        }
    }
    return jet;
}

/// One axis's factor and its two derivatives at `t` in the cell, for the lattice point at `node`.
Vector axis_factor(Weight weight, double t, double node) {
    const double sign = node > 0.5 ? -1 : 1;
    const double s = node > 0.5 ? 1 - t : t;
    if (weight == Weight::hermite) {
        return {1 - s * s * (3 - 2 * s), sign * 6 * s * (s - 1), 12 * s - 6};
    }
    if (weight == Weight::quintic) {
        return {1 - s * s * s * (s * (6 * s - 15) + 10), sign * -30 * s * s * (1 - s) * (1 - s),
                -60 * s * (1 - s) * (1 - 2 * s)};
    }
    if (std::abs(node - 0.5) < 1) {
        return {1 + s * s * (s - 2), sign * s * (3 * s - 4), 6 * s - 4};
    }
    return {-s * (1 - s) * (1 - s), sign * (s * (4 - 3 * s) - 1), 4 - 6 * s};
}

Jet product_jet(const LatticeSum& sum, const Vector& point, const Vector& node) {
    std::array<Vector, 3> factors{Vector{}, Vector{}, Vector{1, 0, 0}};
    for (std::size_t axis = 0; axis < sum.dimensions; ++axis) {
        factors[axis] = axis_factor(sum.weight, point[axis], node[axis]);
    }
    const auto derivative = [&](std::size_t i, std::size_t j) {
        double product = 1;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            product *= factors[axis][(axis == i ? 1 : 0) + (axis == j ? 1 : 0)];
        }
        return product;
    };
    constexpr std::size_t none = 3;
    Jet jet{.value = derivative(none, none)};
    for (std::size_t i = 0; i < 3; ++i) {
        jet.first[i] = derivative(i, none);
        jet.second[i] = {derivative(i, 0), derivative(i, 1), derivative(i, 2)};
    }
    return jet;
}

/// The lattice points that can matter between the origin and (1/2, 1/2, 1/2).
std::vector<Vector> nodes_of(const LatticeSum& sum) {
    const int first = sum.weight == Weight::hermite || sum.weight == Weight::quintic ? 0 : -1;
    const int last = 1 - first;
    const bool flat = sum.dimensions == 2;
    std::vector<Vector> nodes;
    for (int z = flat ? 0 : first; z <= (flat ? 0 : last); ++z) {
        for (int y = first; y <= last; ++y) {
            for (int x = first; x <= last; ++x) {
                if (sum.weight == Weight::radial && flat) {
                    const double unskew = (x + y) * (3 - std::numbers::sqrt3) / 6;
                    nodes.push_back({x - unskew, y - unskew, 0});
                    continue;
                }
                nodes.push_back({1.0 * x, 1.0 * y, 1.0 * z});
                if (sum.weight == Weight::radial) {
                    nodes.push_back({x - 0.5, y - 0.5, z - 0.5});
                }
            }
        }
    }
    return nodes;
}

/// Unit vectors, axis by axis, such that every line is within `angle` of one.
struct Directions {
    std::array<std::vector<float>, 3> axes;
    double angle = 0;
};

/// The centres of a grid on one face of a cube for each axis.
Directions directions_for(std::size_t dimensions, int order) {
    const int side = order == 0 ? 1 : (dimensions == 2 ? 24 : 4 + 4 * order);
    Directions directions{.angle = std::sqrt(static_cast<double>(dimensions - 1)) / side};
    for (std::size_t face = 0; face < dimensions; ++face) {
        for (int cell = 0; cell < (dimensions == 2 ? side : side * side); ++cell) {
            const int row = cell / side;
            Vector vector{};
            vector[(face + 2) % dimensions] = (2.0 * row + 1) / side - 1;
            vector[(face + 1) % dimensions] = (2.0 * (cell % side) + 1) / side - 1;
            vector[face] = 1;
            for (std::size_t axis = 0; axis < 3; ++axis) {
                const double unit = vector[axis] / std::sqrt(dot(vector, vector));
                directions.axes[axis].push_back(static_cast<float>(unit));
            }
        }
    }
    return directions;
}

/// Adds to `totals` one term's worst case in each direction u. By the product rule, the
/// derivative of a ramp is dot(gradient, w) with w = weight^(n) offset + n weight^(n-1) u.
template <int Order>
void add_term(const LatticeSum& sum, const Jet& jet, const Vector& offset,
              const Directions& directions, std::vector<float>& totals) {
    const auto narrow = [](const Vector& v) {
        return std::array{static_cast<float>(v[0]), static_cast<float>(v[1]),
                          static_cast<float>(v[2])};
    };
    const auto value = static_cast<float>(jet.value);
    const auto first = narrow(jet.first);
    const std::array second{narrow(jet.second[0]), narrow(jet.second[1]), narrow(jet.second[2])};
    const auto d = narrow(offset);
    const auto add_each = [&](auto worst) {
        for (std::size_t i = 0; i < totals.size(); ++i) {
            const float x = directions.axes[0][i];
            const float y = directions.axes[1][i];
            const float z = directions.axes[2][i];
            const auto along = [&](const auto& v) { return v[0] * x + v[1] * y + v[2] * z; };
            const float bend = along(second[0]) * x + along(second[1]) * y + along(second[2]) * z;
            const float top = Order == 0 ? value : (Order == 1 ? along(first) : bend);
            const float below = Order == 0 ? 0 : (Order == 1 ? value : 2 * along(first));
            totals[i] += worst(top, std::abs(top * d[0] + below * x),
                               std::abs(top * d[1] + below * y), std::abs(top * d[2] + below * z));
        }
    };
    if (!sum.ramps) {
        add_each([](float top, float, float, float) { return std::abs(top); });
    } else if (sum.dimensions == 2) {  // Gradients are unit vectors.
        add_each([](float, float x, float y, float) { return std::sqrt(x * x + y * y); });
    } else {  // Gradients are 1 or -1 on two axes.
        add_each([](float, float x, float y, float z) {
            return x + y + z - std::min(x, std::min(y, z));
        });
    }
}

/// A crude limit for one term's derivative: `order` times in any direction, twice along an axis.
double roughness(const LatticeSum& sum, int order) {
    const int total = order + 2;
    const auto dimensions = static_cast<double>(sum.dimensions);
    const double gradient = std::sqrt(dimensions - 1);
    if (sum.weight == Weight::radial) {
        // Along a line the weight is r^8 (1 - (s/r)^2)^4 with r at most the reach. These are the
        // peaks of the derivatives of (1 - s^2)^4.
        constexpr std::array<double, 5> peaks{1, 2, 8, 32, 384};
        const double reach = std::sqrt(sum.reach_squared);
        const double ramp = gradient * reach * (peaks[total] + total * peaks[total - 1]);
        return std::pow(reach, 8 - total) * (sum.ramps ? ramp : peaks[total]);
    }
    // The nth derivative of an axis's factor is at most growth^n.
    const double growth = sum.weight == Weight::quintic ? 4.4 : 2.5;
    const double weight = std::pow(growth, total) * std::pow(dimensions, order / 2.0);
    return sum.ramps ? weight * gradient * (std::sqrt(dimensions) + total / growth) : weight;
}

class Search {
public:
    Search(const LatticeSum& sum, int order)
        : sum_(sum),
          order_(order),
          nodes_(nodes_of(sum)),
          directions_(directions_for(sum.dimensions, order)) {}

    /// By the symmetries of the lattices and gradients, 1/2 >= x >= y >= z >= 0 stands for all.
    double run() {
        consider({}, resolution);
        const double tolerance = order_ == 2 ? 1.02 : 1.004;
        while (boxes_.top().limit > greatest_ * tolerance) {
            const Box box = boxes_.top();
            boxes_.pop();
            for (int corner = 0; corner < 1 << sum_.dimensions; ++corner) {
                consider(corner_of(box.low, box.size / 2, corner), box.size / 2);
            }
        }
        // At an angle from its best direction, a derivative keeps cos(order * angle) of its peak.
        constexpr double rounding = 1 + 1e-5;
        return boxes_.top().limit / std::cos(order_ * directions_.angle) * rounding;
    }

private:
    static constexpr int resolution = 1 << 20;
    static constexpr double step = 0.5 / resolution;
    using GridPoint = std::array<int, 3>;

    struct Box {
        double limit;
        GridPoint low;
        int size;

        bool operator<(const Box& other) const { return limit < other.limit; }
    };

    static GridPoint corner_of(const GridPoint& low, int size, int corner) {
        return {low[0] + (corner & 1) * size, low[1] + (corner >> 1 & 1) * size,
                low[2] + (corner >> 2) * size};
    }

    static Vector position_of(const GridPoint& at) {
        return {at[0] * step, at[1] * step, at[2] * step};
    }

    bool within_reach(const Vector& offset, double extra) const {
        return sum_.weight != Weight::radial ||
               std::sqrt(dot(offset, offset)) < std::sqrt(sum_.reach_squared) + extra;
    }

    /// A function exceeds its greatest corner by at most size^2 / 8 times its second derivative,
    /// for each axis.
    void consider(const GridPoint& low, int size) {
        if (low[1] > low[0] || low[2] > low[1]) {
            return;
        }
        double most = 0;
        for (int corner = 0; corner < 1 << sum_.dimensions; ++corner) {
            most = std::max(most, worst_at(corner_of(low, size, corner)));
        }
        greatest_ = std::max(greatest_, most);
        const double length = size * step;
        const auto terms = std::count_if(nodes_.begin(), nodes_.end(), [&](const Vector& node) {
            return within_reach(minus(position_of(low), node), length * std::numbers::sqrt3);
        });
        const double bend = static_cast<double>(terms * sum_.dimensions) * roughness_;
        boxes_.push({most + bend * length * length / 8, low, size});
    }

    double worst_at(const GridPoint& at) {
        const auto [entry, is_new] = known_.try_emplace(at);
        if (!is_new) {
            return entry->second;
        }
        const Vector point = position_of(at);
        std::vector<float> totals(directions_.axes[0].size());
        for (const Vector& node : nodes_) {
            const Vector offset = minus(point, node);
            if (within_reach(offset, 0)) {
                const Jet jet = sum_.weight == Weight::radial
                                    ? radial_jet(sum_.reach_squared, offset)
                                    : product_jet(sum_, point, node);
                constexpr std::array adders{add_term<0>, add_term<1>, add_term<2>};
                adders[order_](sum_, jet, offset, directions_, totals);
            }
        }
        entry->second = static_cast<double>(*std::max_element(totals.begin(), totals.end()));
        return entry->second;
    }

    LatticeSum sum_;
    int order_;
    double roughness_ = roughness(sum_, order_);
    std::vector<Vector> nodes_;
    Directions directions_;
    std::map<GridPoint, double> known_;
    std::priority_queue<Box> boxes_;
    double greatest_ = 0;
};

}  // namespace

double worst_case(const LatticeSum& sum, int order) {
    return Search(sum, order).run();
}

}  // namespace karst::test
