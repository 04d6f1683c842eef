// Each face of the cell is a polygon of its sampled points, or four squares if its middle is
// sampled. Going anticlockwise round one, every run of points in matter is entered over one edge
// and left over another, and a segment joins the two. An edge belongs to two polygons, which go
// along it in opposite directions; so where one segment ends another starts, and following them
// gives loops.
//
// A loop is then filled by dynamic programming, as any polygon is: the best way to fill a part of
// it is a triangle on the part's closing line, and the best ways for the two smaller parts beside
// that.
#include "mesher/src/smooth/cell_contour.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/src/assert.hpp"

namespace karst::mesher {
namespace {

/// The eight points round a face, anticlockwise seen from outside and starting at a corner, and
/// the one in the middle.
struct Face {
    std::array<int, 8> ring{};
    int middle = 0;
};

constexpr std::array<Face, 6> faces = [] {
    constexpr std::array<int, 3> stride{1, 3, 9};
    constexpr std::array<int, 8> along{0, 1, 2, 2, 2, 1, 0, 0};
    constexpr std::array<int, 8> across{0, 0, 0, 1, 2, 2, 2, 1};
    std::array<Face, 6> all;
    for (int face = 0; face < 6; ++face) {
        const int axis = face / 2;
        const bool high = face % 2 == 1;
        const int first = high ? 2 * stride[axis] : 0;
        const int u = stride[(axis + (high ? 1 : 2)) % 3];
        const int v = stride[(axis + (high ? 2 : 1)) % 3];
        for (int i = 0; i < 8; ++i) {
            all[face].ring[i] = first + along[i] * u + across[i] * v;
        }
        all[face].middle = first + u + v;
    }
    return all;
}();

/// For each edge that the surface crosses, the next one on its loop.
class Segments {
public:
    static constexpr int slot_count = 27 * 3;
    static constexpr int none = -1;

    explicit Segments(CellSigns signs) : signs_(signs) {
        next_.fill(none);
        for (const Face& face : faces) {
            add_face(face);
        }
    }

    [[nodiscard]] bool has(int slot) const { return next_[slot] != none; }

    [[nodiscard]] CellEdge edge(int slot) const {
        return {numbered_point(slot / 3), slot % 3, lengths_[slot]};
    }

    /// Removes the segment that starts at a slot, and returns where it ends.
    int follow(int slot) {
        const int next = next_[slot];
        next_[slot] = none;
        return next;
    }

private:
    [[nodiscard]] bool is_sampled(int point) const { return (signs_.sampled >> point & 1U) != 0; }
    [[nodiscard]] bool in_matter(int point) const { return (signs_.matter >> point & 1U) != 0; }

    void add_face(const Face& face) {
        if (is_sampled(face.middle)) {
            for (int corner = 0; corner < 8; corner += 2) {
                add_polygon(std::array{face.ring[corner], face.ring[corner + 1], face.middle,
                                       face.ring[(corner + 7) % 8]});
            }
            return;
        }
        std::array<int, 8> points{};
        const auto end = std::copy_if(face.ring.begin(), face.ring.end(), points.begin(),
                                      [this](int point) { return is_sampled(point); });
        add_polygon({points.begin(), end});
    }

    /// Adds a segment for each run of points in matter.
    void add_polygon(std::span<const int> points) {
        const auto after = [&](std::size_t i) { return i + 1 == points.size() ? 0 : i + 1; };
        for (std::size_t before = 0; before < points.size(); ++before) {
            const std::size_t first = after(before);
            if (in_matter(points[before]) || !in_matter(points[first])) {
                continue;
            }
            std::size_t last = first;
            while (in_matter(points[after(last)])) {
                last = after(last);
            }
            const int entry = slot_between(points[before], points[first]);
            KARST_ASSERT(next_[entry] == none);  // Only one polygon enters matter over an edge.
            next_[entry] = slot_between(points[last], points[after(last)]);
        }
    }

    /// An edge's slot is three times its lower point, plus its axis. This notes its length too.
    int slot_between(int a, int b) {
        const Vec3i step = numbered_point(std::abs(a - b));
        const int axis = (step.y != 0 ? 1 : 0) + (step.z != 0 ? 2 : 0);
        const int slot = std::min(a, b) * 3 + axis;
        lengths_[slot] = step[axis];
        return slot;
    }

    CellSigns signs_;
    std::array<int, slot_count> next_;
    std::array<int, slot_count> lengths_;
};

/// In quarter cells.
Vec3i middle_of(const CellEdge& edge) {
    Vec3i middle = edge.from * 2;
    middle[edge.axis] += edge.length;
    return middle;
}

constexpr int impossible = 1 << 20;

/// Its length squared, or `impossible` if it lies in a face of the cell.
int diagonal_cost(const CellEdge& from, const CellEdge& to) {
    const Vec3i a = middle_of(from);
    const Vec3i b = middle_of(to);
    int cost = 0;
    for (int axis = 0; axis < 3; ++axis) {
        if (a[axis] == b[axis] && a[axis] % 4 == 0) {
            return impossible;
        }
        cost += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    return cost;
}

template <class T>
using ByPair = std::array<std::array<T, CellContour::max_edges>, CellContour::max_edges>;

void add_triangles(const ByPair<std::uint8_t>& apex, std::uint8_t first, std::uint8_t last,
                   std::vector<std::uint8_t>& corners) {
    if (last - first >= 2) {
        const std::uint8_t middle = apex[first][last];
        corners.insert(corners.end(), {first, middle, last});
        add_triangles(apex, first, middle, corners);
        add_triangles(apex, middle, last, corners);
    }
}

}  // namespace

CellContour::CellContour(CellSigns signs) {
    Segments segments(signs);
    for (int first = 0; first < Segments::slot_count; ++first) {
        int end = starts_[loop_count_];
        int slot = first;
        for (; segments.has(slot); slot = segments.follow(slot)) {
            edges_[end++] = segments.edge(slot);
        }
        KARST_ASSERT(slot == first);  // Every path closes.
        // A loop of two runs along an edge of the cell and back. Its neighbours meet without it.
        if (end - starts_[loop_count_] >= 3) {
            starts_[++loop_count_] = end;
        }
    }
}

bool triangulate(CellContour::Loop loop, std::vector<std::uint8_t>& corners) {
    const auto count = static_cast<int>(loop.size());
    // For the part of the loop from one vertex to a later one, closed by a line between them.
    ByPair<int> cost;
    ByPair<std::uint8_t> apex;
    for (int first = 0; first + 1 < count; ++first) {
        cost[first][first + 1] = 0;
    }
    for (int gap = 2; gap < count; ++gap) {
        for (int first = 0, last = gap; last < count; ++first, ++last) {
            const int closing = gap == count - 1 ? 0 : diagonal_cost(loop[first], loop[last]);
            cost[first][last] = impossible;
            for (int middle = first + 1; middle < last; ++middle) {
                const int total = closing + cost[first][middle] + cost[middle][last];
                if (total < cost[first][last]) {
                    cost[first][last] = total;
                    apex[first][last] = static_cast<std::uint8_t>(middle);
                }
            }
        }
    }
    if (cost[0][count - 1] == impossible) {
        return false;
    }
    add_triangles(apex, 0, static_cast<std::uint8_t>(count - 1), corners);
    return true;
}

}  // namespace karst::mesher
