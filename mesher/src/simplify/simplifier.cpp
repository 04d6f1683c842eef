// The simplifier removes vertices one at a time, and fills each hole with a fan from one of the
// vertices round it. It keeps no queue by cost. It sweeps over the vertices instead, again and
// again, and leaves the neighbours of each that it tries for the next sweep. The mesh so thins out
// evenly, and the stars of one sweep share no triangle, so vector code plans 16 of them at once.
// A vertex that cannot go is tried again only when its star has changed.
//
// The error is measured against the original mesh, so it does not add up. Two surfaces of triangles
// are furthest apart at a vertex of one, or where their edges cross; hence two tests:
//
// - Each triangle lists the removed vertices that lie over it, its points. A star's points must all
//   be near its fan.
// - Each new edge must be near the original surface. Following that surface is slow, and mostly not
//   needed: see may_stray().
#include <algorithm>
#include <bit>
#include <cstring>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "karst/mesher/simplify.hpp"
#include "mesher/src/simplify/distances.hpp"
#include "mesher/src/simplify/paint_table.hpp"
#include "mesher/src/vertex_arrays.hpp"

namespace karst {
namespace mesher {
namespace {

/// A bit for each vertex.
struct VertexSet {
    std::vector<std::uint64_t> words;

    void clear(std::size_t vertex_count) { words.assign(vertex_count / 64 + 1, 0); }
    void add(std::uint32_t vertex) { words[vertex / 64] |= std::uint64_t{1} << vertex % 64; }
    void remove(std::uint32_t vertex) { words[vertex / 64] &= ~(std::uint64_t{1} << vertex % 64); }
};

/// A vertex and the half-edges that leave it, anticlockwise. Those are listed twice over, so that a
/// whole round can be read from any place.
struct Star {
    std::uint32_t center = 0;
    std::size_t size = 0;
    std::array<HalfEdges::Id, 2 * StarBatch::max_ring> spokes{};
};

/// Stars that wait for their fans to be planned.
struct Pending {
    StarBatch batch;
    std::array<Star, StarBatch::capacity> stars;
};

/// A star's planned replacement. Its triangle i, from 1 to size() - 2, has the hub and the tips of
/// spokes i and i + 1 for corners, and takes the number of spoke i's.
struct PlannedFan {
    const StarBatch& batch;
    std::size_t lane;
    std::uint32_t center;
    std::size_t hub_place;
    std::span<const HalfEdges::Id> spokes;  ///< The first points to the hub.

    [[nodiscard]] std::size_t size() const { return spokes.size(); }

    /// In the batch's ring.
    [[nodiscard]] std::size_t place_of(std::size_t spoke) const {
        return hub_place + spoke - (hub_place + spoke >= size() ? size() : 0);
    }
    [[nodiscard]] std::size_t spoke_at(std::size_t place) const {
        return place - hub_place + (place < hub_place ? size() : 0);
    }
    [[nodiscard]] glm::vec2 own(const std::array<StarBatch::Floats, 2>& slopes) const {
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
        while (sweep()) {
        }
        return finish(mesh);
    }

private:
    /// A triangle's points, in `point_store_`.
    struct PointList {
        std::uint32_t first = 0;
        std::uint32_t count = 0;
    };

    void start(const Mesh& mesh, const SmoothChunk& chunk) {
        const std::size_t count = mesh.positions.size();
        const float per_voxel = 1 / static_cast<float>(1 << chunk.key.lod);
        const auto width = static_cast<float>(chunk.size);
        vertices_.resize(count);
        removable_.clear(count);
        for (std::uint32_t vertex = 0; vertex < count; ++vertex) {
            const Vec3 at = mesh.positions[vertex] * per_voxel;
            std::uint32_t bits = 0;
            for (int axis = 0; axis < 3; ++axis) {
                const float normal = std::min(1.0F, std::max(-1.0F, mesh.normals[vertex][axis]));
                bits |= (static_cast<std::uint32_t>(static_cast<int>(normal * 127)) & 255U)
                        << 8 * axis;
                bits |= std::uint32_t{at[axis] == 0} << (24 + axis);
                bits |= std::uint32_t{at[axis] == width} << (27 + axis);
            }
            vertices_[vertex] = {at, bits};
            if (vertices_[vertex].faces() == 0 && edges_.is_surrounded(vertex)) {
                removable_.add(vertex);
            }
        }
        changed_ = removable_;
        original_.copy(edges_);
        paint_.build(mesh);
        marks_.assign(count, 0);
        mark_ = 0;
        point_lists_.assign(mesh.triangle_count() + 1, {});
        stored_points_ = 0;
        const std::size_t room = count + 2 * PointBatch::padding;
        point_store_.resize(std::max(point_store_.size(), room));
        points_.resize(room);
        homes_.resize(room);
        insides_.resize(room);
        for (Pending& pending : pending_) {
            pending.batch.count = 0;
            pending.batch.largest_ring = 0;
        }
    }

    /// False if there was nothing to try.
    bool sweep() {
        untried_ = changed_;
        bool has_tried = false;
        for (std::size_t word = 0; word < untried_.words.size(); ++word) {
            untried_.words[word] &= removable_.words[word];
            while (untried_.words[word] != 0) {
                add_star(
                    static_cast<std::uint32_t>(64 * word + std::countr_zero(untried_.words[word])));
                has_tried = true;
            }
        }
        for (Pending& pending : pending_) {
            try_stars(pending);
        }
        return has_tried;
    }

    void add_star(std::uint32_t center) {
        untried_.remove(center);
        changed_.remove(center);
        std::array<HalfEdges::Id, StarBatch::max_ring> spokes{};
        std::size_t size = 0;
        HalfEdges::Id spoke = edges_.leaving(center);
        do {
            spokes[size++] = spoke;
            spoke = edges_.turn(spoke);
        } while (spoke != spokes[0] && size < spokes.size());
        if (spoke != spokes[0] || size < 3) {
            return;
        }

        // A batch takes as long as its largest ring, so small ones have their own.
        Pending& pending = pending_[size > 6 ? 1 : 0];
        StarBatch& batch = pending.batch;
        const std::size_t lane = batch.count++;
        Star& star = pending.stars[lane];
        star.center = center;
        star.size = size;
        batch.ring_size[lane] = static_cast<std::int32_t>(size);
        batch.largest_ring = std::max(batch.largest_ring, size);
        for (int axis = 0; axis < 3; ++axis) {
            batch.center[axis][lane] = vertices_[center].position[axis];
        }
        for (std::size_t place = 0; place < size; ++place) {
            star.spokes[place] = spokes[place];
            star.spokes[place + size] = spokes[place];
            const std::uint32_t neighbour = edges_.tip(spokes[place]);
            untried_.remove(neighbour);
            const GridVertex vertex = vertices_[neighbour];
            batch.ring[place].position[0][lane] = vertex.position.x;
            batch.ring[place].position[1][lane] = vertex.position.y;
            batch.ring[place].position[2][lane] = vertex.position.z;
            batch.ring[place].normal_and_faces[lane] =
                static_cast<std::int32_t>(vertex.normal_and_faces);
        }
        if (batch.count == StarBatch::capacity) {
            try_stars(pending);
        }
    }

    void try_stars(Pending& pending) {
        // On smooth ground, an edge that sags by the error strays four times as far from its ends'
        // tangent planes. Much more means a crease, whose normals would smear over the flat beside
        // it.
        StarBatch& batch = pending.batch;
        kernels_.choose_fans(batch, 8 * error_);
        for (std::size_t lane = 0; lane < batch.count; ++lane) {
            if (batch.hub[lane] >= 0) {
                const Star& star = pending.stars[lane];
                const auto hub = static_cast<std::size_t>(batch.hub[lane]);
                try_fan({batch, lane, star.center, hub,
                         std::span(star.spokes).subspan(hub, star.size)});
            }
        }
        batch.count = 0;
        batch.largest_ring = 0;
    }

    void try_fan(const PlannedFan& fan) {
        const PointBatch points = collect_points(fan);
        if (!keeps_topology(fan)) {
            return;
        }
        const Heights heights = kernels_.measure_points(fan.batch, fan.lane, points);
        if (std::max(heights.above, heights.below) <= error_ &&
            (!heights.is_any_outside || is_near_outside_points(fan, points)) &&
            (paint_.is_plain() || keeps_paint(fan, points)) && has_near_edges(fan, heights)) {
            replace_star(fan, points);
        }
    }

    /// The star's centre, and the points of its triangles.
    PointBatch collect_points(const PlannedFan& fan) {
        constexpr std::size_t step = PointBatch::padding;
        std::int32_t* out = points_.data();
        *out++ = static_cast<std::int32_t>(fan.center);
        for (const HalfEdges::Id spoke : fan.spokes) {
            const PointList list = point_lists_[HalfEdges::triangle_of(spoke)];
            // Most lists are short, and one fixed move is faster than a loop.
            std::memcpy(out, &point_store_[list.first], step * sizeof *out);
            if (list.count > step) {
                std::copy_n(&point_store_[list.first], list.count, out);
            }
            out += list.count;
        }
        std::fill_n(out, step, 0);
        return {vertices_.data(), points_.data(), static_cast<std::size_t>(out - points_.data()),
                homes_.data(), insides_.data()};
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
            // At an open edge, the last neighbour is the tip of no half-edge from the hub.
            return marks_[edges_.tip(edge)] == mark_ ||
                   (edges_.turn(edge) == HalfEdges::open &&
                    marks_[edges_.tip(HalfEdges::next(edge))] == mark_);
        };
        return !edges_.any_around(HalfEdges::next(fan.spokes[0]), is_marked);
    }

    [[nodiscard]] std::array<std::uint32_t, 3> corners_of(const PlannedFan& fan,
                                                          std::size_t triangle) const {
        return {edges_.tip(fan.spokes[0]), edges_.tip(fan.spokes[triangle]),
                edges_.tip(fan.spokes[triangle + 1])};
    }

    /// Stars are seen along different normals, so a point near the rim of one may fall just
    /// outside.
    [[nodiscard]] bool is_near_outside_points(const PlannedFan& fan, const PointBatch& points) const {
        for (std::size_t i = 0; i < points.count; ++i) {
            if (points.insides[i] < outside_share) {
                const auto [a, b, c] = corners_of(fan, fan.spoke_at(points.homes[i]));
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

    [[nodiscard]] bool keeps_paint(const PlannedFan& fan, const PointBatch& points) const {
        const auto is_like_center = [&](HalfEdges::Id spoke) {
            return paint_.are_alike(edges_.tip(spoke), fan.center);
        };
        if (std::all_of(fan.spokes.begin(), fan.spokes.end(), is_like_center)) {
            return true;
        }
        const Vec3& hub = vertices_[edges_.tip(fan.spokes[0])].position;
        for (std::size_t i = 0; i < points.count; ++i) {
            const Vec3 offset = vertices_[points.points[i]].position - hub;
            const glm::vec2 at(glm::dot(offset, fan.batch.axis(fan.lane, 0)),
                               glm::dot(offset, fan.batch.axis(fan.lane, 1)));
            const StarBatch::FanTriangle& triangle = fan.batch.fan[points.homes[i]];
            const float first = glm::dot(at, fan.own(triangle.first_share));
            const float second = glm::dot(at, fan.own(triangle.second_share));
            if (!paint_.is_shown(points.points[i], corners_of(fan, fan.spoke_at(points.homes[i])),
                                 {1 - first - second, first, second})) {
                return false;
            }
        }
        return true;
    }

    /// Whether the original surface could be too far from the new edge along a spoke.
    ///
    /// An original edge that spans a valley of the fan is higher over it than at either end, by at
    /// most a quarter of its length times the change of slope; likewise under a ridge. No original
    /// edge is two cells long, since it lies in one.
    [[nodiscard]] bool may_stray(const PlannedFan& fan, std::size_t spoke, const Heights& heights) const {
        const StarBatch::FanTriangle& after = fan.batch.fan[fan.place_of(spoke)];
        const glm::vec2 kink =
            fan.own(after.height) - fan.own(fan.batch.fan[fan.place_of(spoke - 1)].height);
        const bool is_valley = glm::dot(kink, fan.own(after.second_share)) > 0;
        const float room = error_ - (is_valley ? heights.above : heights.below);
        return glm::dot(kink, kink) > 4 * room * room;
    }

    [[nodiscard]] bool has_near_edges(const PlannedFan& fan, const Heights& heights) const {
        for (std::size_t spoke = 2; spoke + 1 < fan.size(); ++spoke) {
            if (may_stray(fan, spoke, heights) &&
                !follows_surface(original_, vertices_, edges_.tip(fan.spokes[0]),
                                 edges_.tip(fan.spokes[spoke]), fan.batch.axis(fan.lane, 2),
                                 error_)) {
                return false;
            }
        }
        return true;
    }

    /// Old lists of points stay in the store, unused.
    void replace_star(const PlannedFan& fan, const PointBatch& points) {
        const std::size_t needed = stored_points_ + points.count + PointBatch::padding;
        if (point_store_.size() < needed) {
            point_store_.resize(2 * needed);
        }
        for (std::size_t triangle = 1; triangle + 1 < fan.size(); ++triangle) {
            const auto count = static_cast<std::uint32_t>(
                kernels_.select_points(points, static_cast<std::int32_t>(fan.place_of(triangle)),
                                       &point_store_[stored_points_]));
            point_lists_[HalfEdges::triangle_of(fan.spokes[triangle])] = {stored_points_, count};
            stored_points_ += count;
        }
        KARST_ASSERT(stored_points_ + PointBatch::padding == needed);  // Each point has one home.
        for (const HalfEdges::Id spoke : fan.spokes) {
            changed_.add(edges_.tip(spoke));
        }
        removable_.remove(fan.center);
        edges_.collapse(fan.spokes);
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

    VertexSet removable_;  ///< Still there, and not on a border.
    VertexSet changed_;    ///< Their stars have changed since they were last tried.
    VertexSet untried_;    ///< Still to be tried in this sweep.
    std::array<Pending, 2> pending_;

    std::vector<PointList> point_lists_;  ///< By triangle.
    std::vector<std::int32_t> point_store_;
    std::uint32_t stored_points_ = 0;

    // Working memory.
    std::vector<std::int32_t> points_;
    std::vector<std::int32_t> homes_;
    std::vector<float> insides_;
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
