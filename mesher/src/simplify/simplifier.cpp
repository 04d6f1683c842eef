// The simplifier removes vertices one at a time, and fills each hole with a fan from one of the
// vertices round it. It keeps no queue by cost. It sweeps over the vertices instead, again and
// again, and leaves the neighbours of each that it tries for the next sweep. The mesh so thins out
// evenly, and the stars of one sweep share no triangle, so vector code plans 16 of them at once.
// Each vertex is tried once. Stars only grow, so few that fail would succeed later.
//
// The error is measured against the original mesh, so it does not add up. Two surfaces of triangles
// are furthest apart at a vertex of one, or where their edges cross; hence two tests:
//
// - Each triangle lists the removed vertices that lie over it, its points. A star's points must all
//   be near its fan.
// - Each new edge must be near the original surface. Following that surface is slow, and mostly not
//   needed: see has_near_edges().
#include <algorithm>
#include <bit>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "karst/mesher/simplify.hpp"
#include "mesher/src/simplify/distances.hpp"
#include "mesher/src/simplify/paint_table.hpp"
#include "mesher/src/simplify/point_lists.hpp"
#include "mesher/src/vertex_arrays.hpp"

namespace karst {
namespace mesher {
namespace {

/// On smooth ground, an edge that sags by the error strays four times as far from its ends' tangent
/// planes. Much more means a crease, whose normals would smear over the flat beside it.
constexpr float bend_per_error = 8;

/// A vertex and the half-edges that leave it, anticlockwise. Those are listed twice over, so that a
/// whole round can be read from any place.
struct Star {
    std::uint32_t center = 0;
    std::array<HalfEdges::Id, 2 * StarBatch::max_ring> spokes{};
};

/// A star's planned replacement. Its triangle i, from 1 to size() - 2, has the hub and the tips of
/// spokes i and i + 1 for corners, and takes the number of spoke i's.
struct PlannedFan {
    std::size_t lane = 0;
    std::uint32_t center = 0;
    std::size_t hub_place = 0;
    std::span<const HalfEdges::Id> spokes;  ///< The first points to the hub.
    PointBatch points;
    Heights heights;

    [[nodiscard]] std::size_t size() const { return spokes.size(); }

    /// In the batch's ring.
    [[nodiscard]] std::size_t place_of(std::size_t spoke) const {
        return wrap_place(hub_place + spoke, size());
    }
    [[nodiscard]] glm::vec2 own(const FanBatch::Slopes& slopes) const {
        return {slopes[0][lane], slopes[1][lane]};
    }
};

class Simplifier {
public:
    Result<Mesh> simplify(const Mesh& mesh, const SmoothChunk& chunk, float error) {
        if (!edges_.build(mesh.indices, mesh.positions.size())) {
            return fail(
                "the mesh has a triangle that repeats a vertex, or two that overlap along an edge; "
                "pass one that mesh_smooth() made");
        }
        error_ = error;
        kernels_ = fan_kernels_for(chunk.simd);
        start(mesh, chunk);
        // Small rings are the cheapest to try, and removing them shrinks the others. The largest
        // are worth their time only on ground so even that little is left of it.
        thin_out({.largest_ring = 6, .least_gain = 15});
        thin_out({.largest_ring = 8, .least_gain = 20});
        if (10 * triangles_left_ < mesh.triangle_count()) {
            thin_out({.largest_ring = StarBatch::max_ring, .least_gain = 25});
        }
        return finish(mesh);
    }

private:
    struct Stage {
        std::size_t largest_ring = 0;
        /// It ends when a sweep removes under one triangle in this many.
        std::size_t least_gain = 0;
    };

    void start(const Mesh& mesh, const SmoothChunk& chunk) {
        const std::size_t count = mesh.positions.size();
        vertices_.resize(count);
        kernels_.load_vertices(mesh, static_cast<float>(1 << chunk.key.lod),
                               static_cast<float>(chunk.size), vertices_.data());
        removable_.clear();
        for (std::uint32_t vertex = 0; vertex < count; ++vertex) {
            if (vertices_[vertex].faces() == 0 && edges_.is_surrounded(vertex)) {
                removable_.push_back(vertex);
            }
        }
        is_tried_.assign(count, 0);
        last_neighboured_.assign(count, 0);
        sweep_ = 0;
        triangles_left_ = mesh.triangle_count();
        for (std::vector<std::uint32_t>& due : due_) {
            due.resize(count);
        }
        batch_.count = 0;
        original_.copy(edges_);
        paint_.build(mesh);
        marks_.assign(count, 0);
        mark_ = 0;
        point_lists_.start(vertices_, mesh.triangle_count());
    }

    void thin_out(const Stage& stage) {
        std::size_t before = 0;
        do {
            before = triangles_left_;
            sweep(stage.largest_ring);
        } while ((before - triangles_left_) * stage.least_gain > before);
    }

    /// Takes the stars by the size of their rings, so that loops over those keep their length.
    void sweep(std::size_t largest_ring) {
        // Writing each and keeping some is faster than branches that cannot be predicted. The list
        // for rings of 0 gets all that are not due.
        std::size_t left = 0;
        std::array<std::size_t, StarBatch::max_ring + 1> due_counts{};
        for (const std::uint32_t vertex : removable_) {
            const std::size_t is_untried = 1U - is_tried_[vertex];
            removable_[left] = vertex;
            left += is_untried;
            const std::size_t size = edges_.valence(vertex);
            const std::size_t list = size * is_untried * std::size_t{size <= largest_ring};
            due_[list][due_counts[list]++] = vertex;
        }
        removable_.resize(left);
        ++sweep_;
        for (std::size_t size = 3; size <= largest_ring; ++size) {
            batch_.ring_size = size;
            for (const std::uint32_t vertex : std::span(due_[size]).first(due_counts[size])) {
                if (last_neighboured_[vertex] != sweep_) {
                    add_star(vertex);
                }
                if (batch_.count == StarBatch::capacity) {
                    try_stars();
                }
            }
            if (batch_.count > 0) {
                try_stars();
            }
        }
    }

    void add_star(std::uint32_t center) {
        is_tried_[center] = 1;
        const std::size_t size = batch_.ring_size;
        const std::size_t lane = batch_.count;
        const std::uint32_t sweep = sweep_;
        Star& star = stars_[lane];
        star.center = center;
        batch_.center[lane] = vertices_[center];
        const HalfEdges::Id first = edges_.leaving(center);
        HalfEdges::Id spoke = first;
        std::size_t rounds = 0;
        for (std::size_t place = 0; place < size; ++place) {
            star.spokes[place] = spoke;
            star.spokes[place + size] = spoke;
            const std::uint32_t neighbour = edges_.tip(spoke);
            last_neighboured_[neighbour] = sweep;
            batch_.ring[place][lane] = vertices_[neighbour];
            spoke = edges_.turn(spoke);
            rounds += spoke == first ? 1 : 0;
        }
        // Where two sheets touch at a vertex, its spokes do not make one round.
        if (rounds == 1 && spoke == first) {
            ++batch_.count;
        }
    }

    void try_stars() {
        kernels_.choose_fans(batch_, bend_per_error * error_, planned_);

        // Each step is taken for all the fans before the next, so that the processor overlaps them.
        std::size_t fan_count = 0;
        for (std::size_t lane = 0; lane < batch_.count; ++lane) {
            fans_[fan_count].lane = lane;
            fan_count += planned_.hub[lane] >= 0 ? 1 : 0;
        }
        const std::span<PlannedFan> fans = std::span(fans_).first(fan_count);
        point_lists_.start_batch();
        for (PlannedFan& fan : fans) {
            const Star& star = stars_[fan.lane];
            fan.center = star.center;
            fan.hub_place = static_cast<std::size_t>(planned_.hub[fan.lane]);
            fan.spokes = std::span(star.spokes).subspan(fan.hub_place, batch_.ring_size);
            fan.points = point_lists_.collect(fan.center, fan.spokes);
        }
        for (PlannedFan& fan : fans) {
            kernels_.measure_points(batch_, planned_, fan.lane, fan.points, fan.heights);
        }
        for (const PlannedFan& fan : fans) {
            if (is_acceptable(fan)) {
                replace_star(fan);
            }
        }
        batch_.count = 0;
    }

    /// The topology is tested last, on the mesh as the batch's earlier fans have left it.
    bool is_acceptable(const PlannedFan& fan) {
        return std::max(fan.heights.above, fan.heights.below) <= error_ &&
               (fan.heights.least_inside >= outside_share || is_near_outside_points(fan)) &&
               (paint_.is_plain() || keeps_paint(fan)) && has_near_edges(fan) &&
               keeps_topology(fan);
    }

    /// No new edge may be there already, and no new triangle either.
    bool keeps_topology(const PlannedFan& fan) {
        if (fan.size() == 3) {
            // The one triangle may be the base of a tetrahedron, or lie in a face of the chunk,
            // where the neighbour could make it too.
            const HalfEdges::Id beyond = edges_.twin(HalfEdges::next(fan.spokes[1]));
            const auto [a, b, c] = corners_of(fan, 1);
            return (beyond == HalfEdges::open || edges_.tip(HalfEdges::next(beyond)) != a) &&
                   (vertices_[a].faces() & vertices_[b].faces() & vertices_[c].faces()) == 0;
        }
        ++mark_;
        for (const HalfEdges::Id spoke : fan.spokes.subspan(2, fan.size() - 3)) {
            marks_[edges_.tip(spoke)] = mark_;
        }
        const auto is_marked = [this](HalfEdges::Id edge) {
            return marks_[edges_.tip(edge)] == mark_;
        };
        const std::uint32_t hub = edges_.tip(fan.spokes[0]);
        HalfEdges::Id edge = HalfEdges::next(fan.spokes[0]);
        if (!edges_.is_surrounded(hub)) {
            // At an open edge, the last neighbour is the tip of no half-edge from the hub.
            return !edges_.any_around(edge, [&](HalfEdges::Id spoke) {
                return is_marked(spoke) ||
                       (edges_.turn(spoke) == HalfEdges::open && is_marked(HalfEdges::next(spoke)));
            });
        }
        // The first three neighbours are the star's own.
        edge = edges_.turn(edges_.turn(edge));
        for (std::uint32_t i = 3; i < edges_.valence(hub); ++i) {
            edge = edges_.turn(edge);
            if (is_marked(edge)) {
                return false;
            }
        }
        return true;
    }

    [[nodiscard]] std::array<std::uint32_t, 3> corners_of(const PlannedFan& fan,
                                                          std::size_t triangle) const {
        return {edges_.tip(fan.spokes[0]), edges_.tip(fan.spokes[triangle]),
                edges_.tip(fan.spokes[triangle + 1])};
    }

    /// From the hub to the tip of a spoke.
    [[nodiscard]] NewEdge new_edge(const PlannedFan& fan, std::size_t spoke) const {
        return {edges_.tip(fan.spokes[0]), edges_.tip(fan.spokes[spoke]),
                planned_.axis(fan.lane, 2)};
    }

    /// Stars are seen along different normals, so a point near the rim of one may fall just
    /// outside.
    [[nodiscard]] bool is_near_outside_points(const PlannedFan& fan) const {
        const PointBatch& points = fan.points;
        for (std::size_t i = 0; i < points.count; ++i) {
            if (points.insides[i] < outside_share) {
                const auto [a, b, c] = corners_of(fan, points.homes[i] + 1);
                if (!is_near_outline(
                        vertices_[points.points[i]].position,
                        {vertices_[a].position, vertices_[b].position, vertices_[c].position},
                        error_)) {
                    return false;
                }
            }
        }
        return true;
    }

    [[nodiscard]] bool keeps_paint(const PlannedFan& fan) const {
        const auto is_like_center = [&](HalfEdges::Id spoke) {
            return paint_.are_alike(edges_.tip(spoke), fan.center);
        };
        if (std::all_of(fan.spokes.begin(), fan.spokes.end(), is_like_center)) {
            return true;
        }
        return keeps_paint_of_points(fan) && keeps_paint_along_edges(fan);
    }

    /// A thin triangle may hold no point, and yet draw a sharp border out into a long streak. One
    /// of its edges then joins two different paints.
    [[nodiscard]] bool keeps_paint_along_edges(const PlannedFan& fan) const {
        for (std::size_t spoke = 2; spoke + 1 < fan.size(); ++spoke) {
            const NewEdge edge = new_edge(fan, spoke);
            if (!paint_.are_close(edge.from, edge.to) &&
                !follows_paint(original_, vertices_, edge, paint_)) {
                return false;
            }
        }
        return true;
    }

    [[nodiscard]] bool keeps_paint_of_points(const PlannedFan& fan) const {
        const PointBatch& points = fan.points;
        const Vec3& hub = vertices_[edges_.tip(fan.spokes[0])].position;
        for (std::size_t i = 0; i < points.count; ++i) {
            const Vec3 offset = vertices_[points.points[i]].position - hub;
            const glm::vec2 at(glm::dot(offset, planned_.axis(fan.lane, 0)),
                               glm::dot(offset, planned_.axis(fan.lane, 1)));
            const FanBatch::FanTriangle& triangle =
                planned_.triangles[fan.place_of(points.homes[i] + 1)];
            const float first = glm::dot(at, fan.own(triangle.first_share));
            const float second = glm::dot(at, fan.own(triangle.second_share));
            if (!paint_.is_shown(points.points[i], corners_of(fan, points.homes[i] + 1),
                                 {1 - first - second, first, second})) {
                return false;
            }
        }
        return true;
    }

    /// An original edge that spans a valley of the fan is higher over it than at either end, by at
    /// most a quarter of its length times the change of slope; likewise under a ridge. No original
    /// edge is two cells long, since it lies in one. So most new edges are known to be near.
    [[nodiscard]] bool has_near_edges(const PlannedFan& fan) const {
        const float safe_valley = 2 * (error_ - fan.heights.above);
        const float safe_ridge = 2 * (error_ - fan.heights.below);
        if (planned_.deepest_valley[fan.lane] <= safe_valley &&
            planned_.sharpest_ridge[fan.lane] <= safe_ridge) {
            return true;
        }
        unsigned doubtful = 0;
        for (std::size_t spoke = 2; spoke + 1 < fan.size(); ++spoke) {
            const float kink = planned_.triangles[fan.place_of(spoke)].kink[fan.lane];
            doubtful |= unsigned{std::max(kink - safe_valley, -kink - safe_ridge) > 0} << spoke;
        }
        for (; doubtful != 0; doubtful &= doubtful - 1) {
            const NewEdge edge = new_edge(fan, std::countr_zero(doubtful));
            if (!follows_surface(original_, vertices_, edge, error_)) {
                return false;
            }
        }
        return true;
    }

    void replace_star(const PlannedFan& fan) {
        point_lists_.share_out(fan.points, fan.spokes.subspan(1, fan.size() - 2), kernels_);
        edges_.collapse(fan.spokes);
        triangles_left_ -= 2;
    }

    /// Vertices are numbered as the triangles first use them.
    Mesh finish(const Mesh& mesh) {
        edges_.write_indices(indices_);
        constexpr std::uint32_t unnumbered = ~0U;
        marks_.assign(vertices_.size(), unnumbered);
        kept_.resize(vertices_.size() + 1);
        std::uint32_t count = 0;
        for (std::uint32_t& index : indices_) {
            const bool is_new = marks_[index] == unnumbered;
            kept_[count] = index;
            marks_[index] = std::min(marks_[index], count);
            index = marks_[index];
            count += is_new ? 1 : 0;
        }
        KARST_ASSERT(indices_.size() == 3 * triangles_left_);
        Mesh result = select_vertices(mesh, std::span(kept_).first(count));
        result.indices = indices_;
        return result;
    }

    float error_ = 0;
    FanKernels kernels_{};
    std::vector<GridVertex> vertices_;
    PaintTable paint_;
    HalfEdges original_;
    HalfEdges edges_;

    std::vector<std::uint32_t> removable_;  ///< Not yet tried, and not on a border.
    /// Not bytes, since the compiler must assume that writing a byte changes anything.
    std::vector<std::uint16_t> is_tried_;
    /// For this sweep, by the size of the ring.
    std::array<std::vector<std::uint32_t>, StarBatch::max_ring + 1> due_;
    /// By vertex: the last sweep that tried a neighbour.
    std::vector<std::uint32_t> last_neighboured_;
    std::uint32_t sweep_ = 0;
    std::size_t triangles_left_ = 0;
    FanBatch planned_;
    StarBatch batch_;
    std::array<Star, StarBatch::capacity> stars_;
    std::array<PlannedFan, StarBatch::capacity> fans_{};

    PointLists point_lists_;

    // Working memory.
    std::vector<std::uint32_t> marks_;  ///< By vertex.
    std::uint32_t mark_ = 0;
    std::vector<std::uint32_t> indices_;
    std::vector<std::uint32_t> kept_;
};

}  // namespace
}  // namespace mesher

Result<Mesh> simplify_mesh(const Mesh& mesh, const SmoothChunk& chunk, float error) {
    return public_call([&]() -> Result<Mesh> {
        if (!(error >= 0 && error <= max_simplify_error)) {
            return fail("cannot simplify with an error of ", error, "; use 0 to ",
                        max_simplify_error, " cells, such as 0.25");
        }
        KARST_TRY(mesher::check_smooth_mesh(mesh, chunk));
        if (error == 0 || mesh.empty()) {
            return mesh;
        }
        return Scratch<mesher::Simplifier>()->simplify(mesh, chunk, error);
    });
}

}  // namespace karst
