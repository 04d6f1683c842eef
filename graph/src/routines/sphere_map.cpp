#include "graph/src/routines/sphere_map.hpp"

#include <glm/geometric.hpp>

#include "core/src/hashing.hpp"
#include "graph/src/routines/lanes.hpp"
#include "graph/src/run/point_evaluator.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst::graph {
namespace {

/// In the middle of a face, and about the same everywhere else.
constexpr double lattice_cells_per_voxel = 0.75;
/// An even lattice on the cube would crowd together on the sphere towards the corners. So a face's
/// coordinates, from -1 to 1, are bent by a parabola that has this slope at 0.
constexpr double middle_stretch = 1.375;
constexpr int map_tile_cells = 16;
constexpr int map_tile_points = map_tile_cells + 1;
/// A patch is the square of cells that one range is kept for.
constexpr int patch_cells = 4;
constexpr int tile_patches = map_tile_cells / patch_cells;
/// A box that spans more cells is not worth making tiles for.
constexpr int widest_bounded_box = 192;
constexpr std::size_t cached_map_bytes = std::size_t{32} << 20U;

/// Faces 0 to 2 are those at +x, +y and +z, and 3 to 5 their opposites.
struct CubeFace {
    int index = 0;

    [[nodiscard]] static CubeFace under(const Vec3d& point) {
        const Vec3d size = glm::abs(point);
        const int axis = size.x >= size.y && size.x >= size.z ? 0 : (size.y >= size.z ? 1 : 2);
        return {point[axis] < 0 ? axis + 3 : axis};
    }

    [[nodiscard]] int axis() const { return index % 3; }
    /// The axis of space that the face's own axis 0 or 1 runs along.
    [[nodiscard]] int along(int side) const { return (index + 1 + side) % 3; }
    [[nodiscard]] double sign() const { return index < 3 ? 1 : -1; }
};

double bent(double straight) {
    return straight * (middle_stretch - (middle_stretch - 1) * std::abs(straight));
}

/// The inverse. It is exact at -1 and 1, where faces meet, and goes no further.
double straightened(double coordinate) {
    constexpr double curve = middle_stretch - 1;
    const double size = std::min(std::abs(coordinate), 1.0);
    const double root = std::sqrt(middle_stretch * middle_stretch - 4 * curve * size);
    return std::copysign((middle_stretch - root) / (2 * curve), coordinate);
}

float blend(float low, float high, float share) {
    return low + (high - low) * share;
}

}  // namespace

struct SphereMap::Tile {
    std::array<float, value_count * map_tile_points * map_tile_points> values{};
    std::array<Interval, std::size_t{tile_patches} * tile_patches>
        ranges{};  ///< Of the first value.

    [[nodiscard]] float at(int column, int row, std::size_t value) const {
        return values[static_cast<std::size_t>(row * map_tile_points + column) * value_count +
                      value];
    }

    [[nodiscard]] std::array<float, value_count> blended(const glm::ivec2& cell,
                                                         const glm::vec2& share) const {
        std::array<float, value_count> mixed{};
        for (std::size_t i = 0; i < value_count; ++i) {
            const float above = blend(at(cell.x, cell.y, i), at(cell.x + 1, cell.y, i), share.x);
            const float below =
                blend(at(cell.x, cell.y + 1, i), at(cell.x + 1, cell.y + 1, i), share.x);
            mixed[i] = blend(above, below, share.y);
        }
        return mixed;
    }

    /// Makes a range hold the patches from `first` to `last`.
    void widen(Interval& range, const glm::ivec2& first, const glm::ivec2& last) const {
        for (int row = first.y; row <= last.y; ++row) {
            for (int patch = row * tile_patches + first.x; patch <= row * tile_patches + last.x;
                 ++patch) {
                const Interval own = ranges[static_cast<std::size_t>(patch)];
                range = {std::min(range.min, own.min), std::max(range.max, own.max)};
            }
        }
    }

    [[nodiscard]] Interval range_of_patch(int patch_column, int patch_row) const {
        const int left = patch_column * patch_cells;
        const int top = patch_row * patch_cells;
        Interval range{at(left, top, 0), at(left, top, 0)};
        for (int row = top; row <= top + patch_cells; ++row) {
            for (int column = left; column <= left + patch_cells; ++column) {
                range.min = std::min(range.min, at(column, row, 0));
                range.max = std::max(range.max, at(column, row, 0));
            }
        }
        return range;
    }
};

/// The lattice of one LOD, for one call on one thread. It keeps the last tiles at hand.
class SphereMap::Lattice {
public:
    Lattice(const SphereMap& map, int lod)
        : map_(map),
          lod_(lod),
          half_(
              std::ceil(std::ldexp(map.radius_, -lod) * lattice_cells_per_voxel / middle_stretch)),
          last_cell_(static_cast<int>(2 * half_) - 1) {}

    /// Writes the values of the points from `first` on that lie over one face, and gives their end.
    std::size_t fill_run(const RoutineBatch& batch, std::size_t first) {
        Vec3d start = batch.point(first);
        if (!is_within(all_worlds, start) || glm::length(start) < 1e-30) {
            start = {0, 1, 0};
        }
        const CubeFace face = CubeFace::under(start);
        const double start_height = std::abs(start[face.axis()]);
        std::array<double, run_length> across{};
        std::array<double, run_length> down{};
        const auto axis = [&](int index) {
            return batch.position[static_cast<std::size_t>(index)] + first;
        };
        const double* const heights = axis(face.axis());
        const double* const first_axis = axis(face.along(0));
        const double* const second_axis = axis(face.along(1));
        const double sign = face.sign();

        std::size_t count = 1;
        across[0] = on_face(start[face.along(0)] / start_height);
        down[0] = on_face(start[face.along(1)] / start_height);
        for (const std::size_t most = std::min(run_length, batch.count - first); count < most;
             ++count) {
            const double height = heights[count] * sign;
            const bool is_over_face = height > 1 && height <= all_worlds.max.x &&
                                      std::abs(first_axis[count]) < height &&
                                      std::abs(second_axis[count]) < height;
            if (!is_over_face) {
                break;
            }
        }
        for (std::size_t i = 1; i < count; ++i) {
            across[i] = on_face(first_axis[i] / (heights[i] * sign));
            down[i] = on_face(second_axis[i] / (heights[i] * sign));
        }

        const Tile* tile = nullptr;
        glm::ivec2 corner(0);  // The first cell of that tile.
        for (std::size_t i = 0; i < count; ++i) {
            const glm::ivec2 cell{cell_at(across[i]), cell_at(down[i])};
            const glm::uvec2 offset(cell - corner);
            if (tile == nullptr || std::max(offset.x, offset.y) >= map_tile_cells) {
                corner = cell / map_tile_cells * map_tile_cells;
                tile = &tile_at(face, cell / map_tile_cells);
            }
            const glm::vec2 share(across[i] - cell.x, down[i] - cell.y);
            const std::array<float, value_count> values = tile->blended(cell - corner, share);
            for (std::size_t value = 0; value < value_count; ++value) {
                batch.out[value][first + i] = values[value];
            }
        }
        return first + count;
    }

    /// Of the first value. None if the box is wide, or not wholly over one face.
    std::optional<Interval> range_in(const Box& box) {
        if (all_worlds.joined(box) != all_worlds) {
            return std::nullopt;
        }
        const CubeFace face = CubeFace::under(box.min);
        const double one_end = box.min[face.axis()] * face.sign();
        const double other_end = box.max[face.axis()] * face.sign();
        const double lowest = std::min(one_end, other_end);
        const double highest = std::max(one_end, other_end);
        glm::ivec2 first(0);
        glm::ivec2 last(0);
        for (int side = 0; side < 2; ++side) {
            const double from = box.min[face.along(side)];
            const double to = box.max[face.along(side)];
            if (std::max(std::abs(from), std::abs(to)) >= lowest) {
                return std::nullopt;
            }
            constexpr double rounding = 1.0 / 1024;
            first[side] = cell_at(on_face(from / (from < 0 ? lowest : highest)) - rounding);
            last[side] = cell_at(on_face(to / (to < 0 ? highest : lowest)) + rounding);
            if (last[side] - first[side] > widest_bounded_box) {
                return std::nullopt;
            }
        }
        return range_of_patches(face, first / patch_cells, last / patch_cells);
    }

private:
    static constexpr std::size_t run_length = 64;
    static constexpr int slots_a_side = 4;

    struct Slot {
        TileKey key{};
        std::shared_ptr<const Tile> tile;
    };

    /// From a coordinate between -1 and 1, to cells from the face's corner.
    [[nodiscard]] double on_face(double straight) const { return bent(straight) * half_ + half_; }

    [[nodiscard]] int cell_at(double place) const {
        return std::min(static_cast<int>(place), last_cell_);
    }

    Interval range_of_patches(CubeFace face, const glm::ivec2& first, const glm::ivec2& last) {
        Interval range{map_.limit_, -map_.limit_};
        for (int y = first.y / tile_patches; y <= last.y / tile_patches; ++y) {
            for (int x = first.x / tile_patches; x <= last.x / tile_patches; ++x) {
                const glm::ivec2 corner = glm::ivec2(x, y) * tile_patches;
                tile_at(face, {x, y})
                    .widen(range, glm::max(first - corner, 0),
                           glm::min(last - corner, tile_patches - 1));
            }
        }
        return range;
    }

    const Tile& tile_at(CubeFace face, const glm::ivec2& index) {
        const TileKey key{lod_, face.index, index.x, index.y};
        const int place = index.y % slots_a_side * slots_a_side + index.x % slots_a_side;
        Slot& slot = slots_[static_cast<std::size_t>(place)];
        const bool is_at_hand = slot.tile != nullptr && slot.key[1] == key[1] &&
                                slot.key[2] == key[2] && slot.key[3] == key[3];
        if (!is_at_hand) {
            slot = {key, map_.tiles_.find(key)};
            if (slot.tile == nullptr) {
                slot.tile = make_tile(face, index);
                map_.tiles_.insert(key, slot.tile, sizeof(Tile));
            }
        }
        return *slot.tile;
    }

    [[nodiscard]] std::shared_ptr<const Tile> make_tile(CubeFace face,
                                                        const glm::ivec2& index) const {
        std::vector<Vec3d> points;
        points.reserve(std::size_t{map_tile_points} * map_tile_points);
        for (int row = 0; row < map_tile_points; ++row) {
            for (int column = 0; column < map_tile_points; ++column) {
                Vec3d on_cube(0);
                on_cube[face.axis()] = face.sign();
                on_cube[face.along(0)] =
                    straightened((index.x * map_tile_cells + column - half_) / half_);
                on_cube[face.along(1)] =
                    straightened((index.y * map_tile_cells + row - half_) / half_);
                points.push_back(on_cube * (map_.radius_ / glm::length(on_cube)));
            }
        }
        const auto tile = std::make_shared<Tile>();
        evaluate_values(map_.values_, points, tile->values, {.lod = lod_});
        for (int patch = 0; patch < tile_patches * tile_patches; ++patch) {
            tile->ranges[static_cast<std::size_t>(patch)] =
                tile->range_of_patch(patch % tile_patches, patch / tile_patches);
        }
        return tile;
    }

    const SphereMap& map_;
    int lod_;
    double half_;  ///< The number of cells from the middle of a face to its edge.
    int last_cell_;
    std::array<Slot, std::size_t{slots_a_side} * slots_a_side> slots_{};
};

SphereMap::SphereMap(Program values, double radius, float limit)
    : values_(std::move(values)), radius_(radius), limit_(limit), tiles_(cached_map_bytes) {}

void SphereMap::compute(const RoutineBatch& batch) const {
    Lattice lattice(*this, batch.context->first_lod());
    for (std::size_t done = 0; done < batch.count;) {
        done = lattice.fill_run(batch, done);
    }
}

void SphereMap::bound(const RoutineBoxes& boxes) const {
    const float rounding = limit_ * 0x1p-20F;  // Of the blends.
    const Interval widest{-limit_, limit_};
    Lattice lattice(*this, boxes.context->first_lod());
    for (std::size_t i = 0; i < boxes.count; ++i) {
        // Each LOD has a lattice of its own.
        const Interval first =
            boxes.context->lod ? lattice.range_in(boxes.boxes[i]).value_or(widest) : widest;
        for (std::size_t value = 0; value < value_count; ++value) {
            const Interval range = value == 0 ? first : widest;
            boxes.out[value][i] = {range.min - rounding, range.max + rounding};
        }
    }
}

std::uint64_t SphereMap::hash(const ResourceHash& hash_resource) const {
    return hash_of(hash_of_text("sphere map"), hash_outputs(values_, hash_resource),
                   hash_floats(std::array{static_cast<float>(radius_), limit_}));
}

}  // namespace karst::graph
