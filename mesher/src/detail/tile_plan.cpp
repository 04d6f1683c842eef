// The mesh is cut along the faces of the bricks, into convex pieces. Each brick then gets as few
// directions as see all of its pieces well; most need one. For each direction, the pieces that a
// lookup could send to it are drawn into a tile, as a GPU would draw them.
//
// Filtering reads up to a texel beyond a piece's outline. Such a texel goes to the nearest piece,
// whose plane is continued to it. It so gets nearly the value that the next tile has there, which
// is why tiles show no seams.
#include "mesher/src/detail/tile_plan.hpp"

#include <algorithm>
#include <bit>
#include <glm/common.hpp>
#include <glm/mat3x3.hpp>
#include <numeric>

#include "core/src/assert.hpp"
#include "core/src/scratch.hpp"
#include "core/src/voxel_range.hpp"

namespace karst::mesher {
namespace {

/// The least cosine between a normal and its tile's direction. Some direction always has 0.57.
constexpr float least_facing = 0.4F;
/// How far a shader's normal may be from ours, after packing.
constexpr float normal_margin = 0.05F;

using Corners = std::array<MeshPoint, 3>;

/// What is left of a triangle after cuts by up to six planes.
struct Polygon {
    std::array<MeshPoint, 9> points;
    std::size_t count = 0;

    [[nodiscard]] std::span<const MeshPoint> corners() const { return {points.data(), count}; }

    /// Keeps the part where `sign * (position[axis] - limit)` is not negative.
    void cut(int axis, float sign, float limit) {
        const auto height = [&](const MeshPoint& at) { return sign * (at.position[axis] - limit); };
        if (std::all_of(corners().begin(), corners().end(),
                        [&](const MeshPoint& at) { return height(at) >= 0; })) {
            return;
        }
        const Polygon whole = *this;
        count = 0;
        for (std::size_t i = 0; i < whole.count; ++i) {
            const MeshPoint& from = whole.points[i];
            const MeshPoint& to = whole.points[i + 1 == whole.count ? 0 : i + 1];
            if (height(from) >= 0 && count < points.size()) {
                points[count++] = from;
            }
            if ((height(from) >= 0) != (height(to) >= 0) && count < points.size()) {
                const float share = height(from) / (height(from) - height(to));
                points[count++] = {glm::mix(from.position, to.position, share),
                                   glm::mix(from.normal, to.normal, share)};
            }
        }
    }
};

/// The part of one triangle in one brick.
struct Piece {
    Vec3i brick{0};
    std::uint32_t triangle = 0;
    std::uint32_t first_corner = 0;
    std::uint32_t corner_count = 0;
};

/// A piece as its tile sees it. Lengths are in texels, and z is the depth.
class FlatPiece {
public:
    /// `in_texels` maps a point of the mesh to the tile.
    template <class Map>
    FlatPiece(const Corners& triangle, std::span<const MeshPoint> outline, const Map& in_texels)
        : normals_(triangle[0].normal, triangle[1].normal, triangle[2].normal),
          low_(in_texels(outline[0])),
          high_(low_) {
        for (const MeshPoint& corner : outline.subspan(1)) {
            low_ = glm::min(low_, in_texels(corner));
            high_ = glm::max(high_, in_texels(corner));
        }
        // Side i lies opposite corner i.
        const std::array at{in_texels(triangle[0]), in_texels(triangle[1]), in_texels(triangle[2])};
        const Vec3 xs(at[1].x, at[2].x, at[0].x);
        const Vec3 ys(at[1].y, at[2].y, at[0].y);
        const Vec3 run = Vec3(at[2].x, at[0].x, at[1].x) - xs;
        const Vec3 rise = Vec3(at[2].y, at[0].y, at[1].y) - ys;
        const float area = run.x * rise.y - rise.x * run.y;
        areas_ = glm::mat3(-rise, run, rise * xs - run * ys) * std::copysign(1.0F, area);
        per_length_ = 1.0F / glm::sqrt(run * run + rise * rise + 1e-12F);
        depths_ = Vec3(at[0].z, at[1].z, at[2].z) / std::max(std::abs(area), 1e-6F);
    }

    /// The texels that filtering may read for it.
    [[nodiscard]] glm::ivec2 first_texel() const { return glm::max(glm::ivec2(low_), 0); }
    [[nodiscard]] glm::ivec2 last_texel() const { return glm::ivec2(high_ + 0.999F); }

    /// About how far a texel lies outside it; negative inside.
    [[nodiscard]] float gap_to(const glm::vec2& texel) const {
        const Vec3 inside = areas_ * Vec3(texel, 1) * per_length_;
        const glm::vec2 beyond = glm::max(glm::vec2(low_) - texel, texel - glm::vec2(high_));
        return std::max(std::max(beyond.x, beyond.y),
                        -std::min(std::min(inside.x, inside.y), inside.z));
    }

    /// The point of its plane at a texel. The normal is that of a near point of the triangle.
    [[nodiscard]] MeshPoint point_at(const glm::vec2& texel) const {
        const Vec3 areas = areas_ * Vec3(texel, 1);
        const Vec3 shares = glm::max(areas, 1e-9F);
        // A triangle that is seen edge-on must not be continued far.
        const float depth = std::clamp(glm::dot(areas, depths_), low_.z - 3, high_.z + 3);
        return {{texel, depth}, normals_ * (shares / (shares.x + shares.y + shares.z))};
    }

private:
    glm::mat3 normals_;
    Vec3 low_;
    Vec3 high_;
    glm::mat3 areas_;  ///< Takes a texel to twice the area between it and each side.
    Vec3 per_length_;
    Vec3 depths_;
};

/// The best offer so far for a texel of the tile that is being drawn.
struct Claim {
    static constexpr std::uint32_t none = ~0U;

    float gap = 1.5F;  ///< Filtering reaches the root of 2.
    std::uint32_t piece = none;
};

class TilePlanner {
public:
    void plan(const Mesh& mesh, float brick_size, TilePlan& plan) {
        mesh_ = &mesh;
        brick_size_ = brick_size;
        plan_ = &plan;
        plan.bricks.clear();
        plan.tiles.clear();
        plan.points.clear();
        plan.places.clear();
        cut_into_pieces();
        for (auto first = pieces_.begin(); first != pieces_.end();) {
            const auto end = std::find_if(first, pieces_.end(), [&](const Piece& piece) {
                return piece.brick != first->brick;
            });
            add_brick({first, end});
            first = end;
        }
    }

private:
    [[nodiscard]] Corners triangle(std::size_t number) const {
        Corners corners;
        for (std::size_t i = 0; i < 3; ++i) {
            const std::uint32_t vertex = mesh_->indices[3 * number + i];
            corners[i] = {mesh_->positions[vertex] / brick_size_, mesh_->normals[vertex]};
        }
        return corners;
    }

    [[nodiscard]] std::span<const MeshPoint> corners_of(const Piece& piece) const {
        return std::span(corners_).subspan(piece.first_corner, piece.corner_count);
    }

    /// Leaves the pieces in the order of their bricks.
    void cut_into_pieces() {
        unsorted_.clear();
        corners_.clear();
        const int side = plan_->bricks_per_side;
        for (std::uint32_t number = 0; number < mesh_->triangle_count(); ++number) {
            const auto [a, b, c] = triangle(number);
            const Vec3 low = glm::min(glm::min(a.position, b.position), c.position);
            const Vec3 high = glm::max(glm::max(a.position, b.position), c.position);
            // A brick that it only touches is left out.
            const Vec3i first = glm::min(Vec3i(low), side - 1);
            const Vec3i last = glm::max(Vec3i(glm::ceil(high)) - 1, first);
            for (const Vec3i& brick : VoxelRange{first, last}) {
                Polygon polygon{{a, b, c}, 3};
                for (int axis = 0; axis < 3; ++axis) {
                    if (brick[axis] > first[axis]) {
                        polygon.cut(axis, 1, static_cast<float>(brick[axis]));
                    }
                    if (brick[axis] < last[axis]) {
                        polygon.cut(axis, -1, static_cast<float>(brick[axis] + 1));
                    }
                }
                if (polygon.count > 0) {
                    unsorted_.push_back({brick, number, static_cast<std::uint32_t>(corners_.size()),
                                         static_cast<std::uint32_t>(polygon.count)});
                    corners_.insert(corners_.end(), polygon.corners().begin(),
                                    polygon.corners().end());
                }
            }
        }
        sort_pieces();
    }

    /// By counting. Bricks above each other come together, since they sample the same edits.
    void sort_pieces() {
        const auto side = static_cast<std::size_t>(plan_->bricks_per_side);
        const auto key = [side](const Piece& piece) {
            return (piece.brick.z * side + piece.brick.x) * side + piece.brick.y;
        };
        starts_.assign(side * side * side + 1, 0);
        for (const Piece& piece : unsorted_) {
            ++starts_[key(piece) + 1];
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        pieces_.resize(unsorted_.size());
        for (const Piece& piece : unsorted_) {
            pieces_[starts_[key(piece)]++] = piece;
        }
    }

    /// Takes the direction that sees most of the corners that none sees yet, until all are seen.
    [[nodiscard]] unsigned choose_directions(std::span<const Piece> pieces) {
        unseen_.clear();
        for (const Piece& piece : pieces) {
            for (const MeshPoint& corner : corners_of(piece)) {
                unseen_.push_back(corner.normal);
            }
        }
        // Nearly always, the direction of the mean normal sees them all.
        const Vec3 sum = std::accumulate(unseen_.begin(), unseen_.end(), Vec3(0));
        int likeliest = 0;
        for (int direction = 1; direction < direction_count; ++direction) {
            likeliest = facing(sum, direction) > facing(sum, likeliest) ? direction : likeliest;
        }
        if (std::all_of(unseen_.begin(), unseen_.end(), [&](const Vec3& normal) {
                return facing(normal, likeliest) >= least_facing;
            })) {
            return 1U << likeliest;
        }

        unsigned directions = 0;
        while (!unseen_.empty()) {
            std::array<float, direction_count> scores{};
            for (const Vec3& normal : unseen_) {
                for (int direction = 0; direction < direction_count; ++direction) {
                    const float cosine = facing(normal, direction);
                    scores[direction] += cosine >= least_facing ? 1 + cosine / 8 : 0;
                }
            }
            const auto best =
                static_cast<int>(std::max_element(scores.begin(), scores.end()) - scores.begin());
            if (scores[best] == 0) {
                break;  // Between opposite normals, the interpolated one points nowhere.
            }
            directions |= 1U << best;
            std::erase_if(unseen_, [&](const Vec3& n) { return facing(n, best) >= least_facing; });
        }
        return directions == 0 ? 1 : directions;
    }

    /// False if another of the brick's directions is faced more, all over the piece.
    [[nodiscard]] bool may_use(const Piece& piece, int direction, unsigned directions) const {
        const std::span<const MeshPoint> corners = corners_of(piece);
        for (unsigned rest = directions; rest != 0; rest &= rest - 1) {
            const auto prefers_other = [&](const MeshPoint& at) {
                return facing(at.normal, std::countr_zero(rest)) >
                       facing(at.normal, direction) + normal_margin;
            };
            if (std::all_of(corners.begin(), corners.end(), prefers_other)) {
                return false;
            }
        }
        return true;
    }

    void add_brick(std::span<const Piece> pieces) {
        const unsigned directions = choose_directions(pieces);
        const std::size_t first_tile = plan_->tiles.size();
        for (unsigned rest = directions; rest != 0; rest &= rest - 1) {
            add_tile(pieces, std::countr_zero(rest), directions);
        }
        plan_->bricks.push_back({pieces[0].brick, directions, first_tile, plan_->tiles.size()});
    }

    void add_tile(std::span<const Piece> pieces, int direction, unsigned directions) {
        const int size = plan_->tile_size;
        const auto steps = static_cast<float>(size - 1);
        const Vec3 brick(pieces[0].brick);
        const auto in_texels = [&](const MeshPoint& at) {
            return to_tile_axes(at.position - brick, direction) * steps;
        };
        flat_pieces_.clear();
        claims_.assign(static_cast<std::size_t>(size) * size, {});
        for (const Piece& piece : pieces) {
            if (std::has_single_bit(directions) || may_use(piece, direction, directions)) {
                flat_pieces_.emplace_back(triangle(piece.triangle), corners_of(piece), in_texels);
                claim_texels(static_cast<std::uint32_t>(flat_pieces_.size() - 1));
            }
        }

        const std::size_t first_texel = plan_->points.size();
        for (int y = 0; y < size; ++y) {
            for (int x = 0; x < size; ++x) {
                if (const std::uint32_t piece = claims_[y * size + x].piece; piece != Claim::none) {
                    const MeshPoint point = flat_pieces_[piece].point_at({x, y});
                    plan_->points.push_back(
                        {brick + from_tile_axes(point.position / steps, direction), point.normal});
                    plan_->places.emplace_back(x, y);
                }
            }
        }
        plan_->tiles.push_back({direction, first_texel, plan_->points.size()});
    }

    /// Those round a piece, unless a nearer one has them.
    void claim_texels(std::uint32_t number) {
        const FlatPiece piece = flat_pieces_[number];
        const int size = plan_->tile_size;
        const glm::ivec2 first = piece.first_texel();
        const glm::ivec2 last = glm::min(piece.last_texel(), size - 1);
        for (int y = first.y; y <= last.y; ++y) {
            for (int x = first.x; x <= last.x; ++x) {
                Claim& claim = claims_[y * size + x];
                const float gap = piece.gap_to({x, y});
                claim.piece = gap < claim.gap ? number : claim.piece;
                claim.gap = std::min(claim.gap, gap);
            }
        }
    }

    const Mesh* mesh_ = nullptr;
    float brick_size_ = 1;
    TilePlan* plan_ = nullptr;
    std::vector<Piece> unsorted_;
    std::vector<std::uint32_t> starts_;
    std::vector<Piece> pieces_;
    std::vector<FlatPiece> flat_pieces_;
    std::vector<MeshPoint> corners_;
    std::vector<Vec3> unseen_;
    std::vector<Claim> claims_;
};

}  // namespace

void plan_tiles(const Mesh& mesh, float brick_size, TilePlan& plan) {
    Scratch<TilePlanner>()->plan(mesh, brick_size, plan);
    KARST_ASSERT(plan.tiles.size() < 65536);
}

}  // namespace karst::mesher
