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

#include "core/src/assert.hpp"
#include "core/src/scratch.hpp"
#include "core/src/voxel_range.hpp"

namespace karst::mesher {
namespace {

/// A triangle that comes this near to a brick, in bricks, counts as in it: packing moves it a
/// little.
constexpr float brick_margin = 1.0F / 1024;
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
    std::size_t first_corner = 0;
    std::size_t corner_count = 0;
};

/// The best offer so far for a texel of the tile that is being drawn.
struct Claim {
    /// How far the texel lies outside the triangle, in texels. Filtering reaches the root of 2.
    float gap = 1.5F;
    bool is_made = false;
    MeshPoint point;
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
        pieces_.clear();
        corners_.clear();
        for (std::uint32_t number = 0; number < mesh_->triangle_count(); ++number) {
            const auto [a, b, c] = triangle(number);
            const Vec3 low = glm::min(glm::min(a.position, b.position), c.position);
            const Vec3 high = glm::max(glm::max(a.position, b.position), c.position);
            const VoxelRange bricks = VoxelRange{low - brick_margin, high + brick_margin} &
                                      VoxelRange::of_size(Vec3i(plan_->bricks_per_side));
            for (const Vec3i& brick : bricks) {
                Polygon polygon{{a, b, c}, 3};
                for (int axis = 0; axis < 3; ++axis) {
                    polygon.cut(axis, 1, static_cast<float>(brick[axis]) - brick_margin);
                    polygon.cut(axis, -1, static_cast<float>(brick[axis] + 1) + brick_margin);
                }
                if (polygon.count > 0) {
                    pieces_.push_back({brick, number, corners_.size(), polygon.count});
                    corners_.insert(corners_.end(), polygon.corners().begin(),
                                    polygon.corners().end());
                }
            }
        }
        std::sort(pieces_.begin(), pieces_.end(), [](const Piece& a, const Piece& b) {
            return std::tie(a.brick.z, a.brick.x, a.brick.y, a.triangle) <
                   std::tie(b.brick.z, b.brick.x, b.brick.y, b.triangle);
        });
    }

    /// Takes the direction that sees most of the corners that none sees yet, until all are seen.
    [[nodiscard]] unsigned choose_directions(std::span<const Piece> pieces) {
        unseen_.clear();
        for (const Piece& piece : pieces) {
            for (const MeshPoint& corner : corners_of(piece)) {
                unseen_.push_back(corner.normal);
            }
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
        const int size = plan_->tile_size;
        for (unsigned rest = directions; rest != 0; rest &= rest - 1) {
            const int direction = std::countr_zero(rest);
            claims_.assign(static_cast<std::size_t>(size) * size, {});
            for (const Piece& piece : pieces) {
                if (may_use(piece, direction, directions)) {
                    draw(piece, direction);
                }
            }
            const std::size_t first_texel = plan_->points.size();
            for (int texel = 0; texel < size * size; ++texel) {
                if (claims_[texel].is_made) {
                    plan_->points.push_back(claims_[texel].point);
                    plan_->places.emplace_back(texel % size, texel / size);
                }
            }
            plan_->tiles.push_back({direction, first_texel, plan_->points.size()});
        }
        plan_->bricks.push_back({pieces[0].brick, directions, first_tile, plan_->tiles.size()});
    }

    /// Claims the texels round a piece, unless a nearer triangle has them.
    void draw(const Piece& piece, int direction) {
        const auto steps = static_cast<float>(plan_->tile_size - 1);
        const auto in_texels = [&](const MeshPoint& at) {
            return to_tile_axes(at.position - Vec3(piece.brick), direction) * steps;
        };
        Vec3 low = in_texels(corners_of(piece)[0]);
        Vec3 high = low;
        for (const MeshPoint& corner : corners_of(piece)) {
            low = glm::min(low, in_texels(corner));
            high = glm::max(high, in_texels(corner));
        }

        // Edge i lies opposite corner i. `sides` gives twice the area between it and a texel.
        const Corners corners = triangle(piece.triangle);
        const std::array at{in_texels(corners[0]), in_texels(corners[1]), in_texels(corners[2])};
        const Vec3 xs(at[1].x, at[2].x, at[0].x);
        const Vec3 ys(at[1].y, at[2].y, at[0].y);
        Vec3 run = Vec3(at[2].x, at[0].x, at[1].x) - xs;
        Vec3 rise = Vec3(at[2].y, at[0].y, at[1].y) - ys;
        const float signed_area = run.x * rise.y - rise.x * run.y;
        if (signed_area < 0) {
            run = -run;
            rise = -rise;
        }
        const float area = std::max(std::abs(signed_area), 1e-6F);
        const Vec3 per_length = 1.0F / glm::sqrt(run * run + rise * rise + 1e-12F);
        const Vec3 depths(at[0].z, at[1].z, at[2].z);

        const glm::ivec2 first(glm::max(glm::floor(low), 0.0F));
        const glm::ivec2 last(glm::min(glm::ceil(high), steps));
        for (int y = first.y; y <= last.y; ++y) {
            for (int x = first.x; x <= last.x; ++x) {
                const glm::vec2 texel(x, y);
                const Vec3 sides = run * (texel.y - ys) - rise * (texel.x - xs);
                const Vec3 inside = sides * per_length;
                const float gap = std::max({-inside.x, -inside.y, -inside.z, low.x - texel.x,
                                            low.y - texel.y, texel.x - high.x, texel.y - high.y});
                Claim& claim = claims_[y * plan_->tile_size + x];
                if (!(gap < claim.gap)) {
                    continue;
                }
                // A triangle that is seen edge-on must not be continued far.
                const float depth =
                    std::clamp(glm::dot(sides, depths) / area, low.z - 3, high.z + 3);
                const Vec3 shares = glm::max(sides, 1e-9F);
                const Vec3 normal = corners[0].normal * shares.x + corners[1].normal * shares.y +
                                    corners[2].normal * shares.z;
                claim = {gap,
                         true,
                         {Vec3(piece.brick) + from_tile_axes({texel, depth}, direction) / steps,
                          normal / (shares.x + shares.y + shares.z)}};
            }
        }
    }

    const Mesh* mesh_ = nullptr;
    float brick_size_ = 1;
    TilePlan* plan_ = nullptr;
    std::vector<Piece> pieces_;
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
