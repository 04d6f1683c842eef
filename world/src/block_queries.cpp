#include "world/src/block_queries.hpp"

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"

namespace karst::world {
namespace {

/// Reads the cubes of voxels that a walk enters, one at a time.
class TypeReader {
public:
    explicit TypeReader(const WorldState& world) : world_(world) {}

    Result<std::uint16_t> at(const Vec3i& voxel) {
        const VoxelRange cube = VoxelRange::cube(voxel >> shift, shift);
        if (cube.first != first_) {
            KARST_TRY(world_.read(
                {.origin = cube.first, .size = cube.size(), .channels = {.type = true}}, *voxels_));
            first_ = cube.first;
        }
        return voxels_->type[voxels_->index(voxel - cube.first)];
    }

private:
    static constexpr int shift = 3;

    const WorldState& world_;
    Scratch<VoxelBuffer> voxels_;
    std::optional<Vec3i> first_;
};

/// A box holds its lowest faces and not its highest, as a cell does. So a ray along a face between
/// two blocks is in just one of them.
std::optional<BlockHit> hit_box(const Ray& ray, const Box& box) {
    BlockHit hit;
    double exit = std::numeric_limits<double>::infinity();
    for (int axis = 0; axis < 3; ++axis) {
        const double low = box.min[axis] - ray.origin[axis];
        const double high = box.max[axis] - ray.origin[axis];
        const double step = ray.direction[axis];
        if (step == 0) {
            exit = low <= 0 && high > 0 ? exit : -1;
            continue;
        }
        if (const double entry = (step > 0 ? low : high) / step; entry >= hit.distance) {
            hit.distance = entry;
            hit.face = Vec3i(0);
            hit.face[axis] = step > 0 ? -1 : 1;
        }
        exit = std::min(exit, (step > 0 ? high : low) / step);
    }
    return hit.distance < exit && hit.distance <= ray.max_distance ? std::optional(hit)
                                                                   : std::nullopt;
}

std::optional<BlockHit> hit_block(const Ray& ray, const Vec3i& cell, std::span<const Box> boxes) {
    std::optional<BlockHit> nearest;
    for (const Box& box : boxes) {
        const std::optional<BlockHit> hit =
            hit_box(ray, {box.min + Vec3d(cell), box.max + Vec3d(cell)});
        nearest = hit && (!nearest || hit->distance < nearest->distance) ? hit : nearest;
    }
    return nearest;
}

/// Boxes that overlap by less than this only touch.
constexpr double skin = 1e-6;

class Mover {
public:
    Mover(const Box& box, std::span<const Box> obstacles) : box_(box), obstacles_(obstacles) {}

    /// Returns whether it got all the way.
    bool slide(int axis, double wanted) {
        double reached = wanted;
        for (const Box& obstacle : obstacles_) {
            const auto overlaps = [&](int other) {
                return box_.min[other] < obstacle.max[other] - skin &&
                       obstacle.min[other] < box_.max[other] - skin;
            };
            const double gap = wanted > 0 ? obstacle.min[axis] - box_.max[axis]
                                          : box_.min[axis] - obstacle.max[axis];
            // What the box is inside already does not hold it, so it can get out.
            if (gap > -skin && gap < std::abs(reached) && overlaps((axis + 1) % 3) &&
                overlaps((axis + 2) % 3)) {
                reached = std::copysign(std::max(gap, 0.0), wanted);
            }
        }
        box_.min[axis] += reached;
        box_.max[axis] += reached;
        move.motion[axis] += reached;
        return reached == wanted;
    }

    /// A short step: down or up, and then across.
    void advance(const Vec3d& step, double step_height) {
        const bool is_stopped = !slide(1, step.y);
        move.blocked[1] = move.blocked[1] || is_stopped;
        move.on_ground = is_stopped && step.y < 0;
        Mover climber = *this;
        const double walked = walk(step);
        if (step_height > 0 && (move.blocked[0] || move.blocked[2]) && climber.is_standing()) {
            const double floor = climber.move.motion.y;
            climber.slide(1, step_height);
            const double climbed = climber.walk(step);
            climber.slide(1, floor - climber.move.motion.y);
            *this = climbed > walked + skin * skin ? climber : *this;
        }
    }

    BoxMove move;

private:
    [[nodiscard]] bool is_standing() const { return !Mover(*this).slide(1, -2 * skin); }

    double walk(const Vec3d& step) {
        const Vec3d start = move.motion;
        for (const int axis : {0, 2}) {
            move.blocked[axis] = !slide(axis, step[axis]);
        }
        return std::abs(move.motion.x - start.x) + std::abs(move.motion.z - start.z);
    }

    Box box_;
    std::span<const Box> obstacles_;
};

}  // namespace

/// The walk of Amanatides and Woo, from cell to cell.
Result<std::optional<BlockHit>> raycast_blocks(const WorldState& world, const Ray& ray,
                                               BlockFilter filter) {
    static constexpr Box cube{Vec3d(0), Vec3d(1)};
    TypeReader types(world);
    Vec3i cell(glm::floor(ray.origin));
    for (double entered = 0; entered <= ray.max_distance;) {
        KARST_ASSIGN(const std::uint16_t type, types.at(cell));
        std::span<const Box> boxes = world.drawing.blocks->collision_of(type);
        if (boxes.empty() && type != 0 && filter == BlockFilter::any) {
            boxes = {&cube, 1};
        }
        if (const std::optional<BlockHit> hit = hit_block(ray, cell, boxes)) {
            return BlockHit{hit->distance, cell, type, hit->face, cell + hit->face};
        }
        int next = 0;
        entered = std::numeric_limits<double>::infinity();
        for (int axis = 0; axis < 3; ++axis) {
            const double step = ray.direction[axis];
            const double wall = cell[axis] + (step > 0 ? 1 : 0) - ray.origin[axis];
            if (step != 0 && wall / step < entered) {
                entered = wall / step;
                next = axis;
            }
        }
        cell[next] += ray.direction[next] > 0 ? 1 : -1;
    }
    return std::nullopt;
}

Result<BoxMove> move_box(const WorldState& world, const Box& box, const Vec3d& motion,
                         double step_height) {
    // Steps of at most half a block keep the path close to a straight line.
    const Vec3d length = glm::abs(motion);
    const int steps = 1 + static_cast<int>(2 * std::max({length.x, length.y, length.z}));
    const Vec3d step = motion / static_cast<double>(steps);
    BoxMove move;
    std::vector<Box> obstacles;
    const Scratch<VoxelBuffer> voxels;
    for (int i = 0; i < steps; ++i) {
        const Box start{box.min + move.motion, box.max + move.motion};
        const VoxelRange near{glm::floor(start.min - 0.51),
                              glm::floor(start.max + 0.51 + Vec3d(0, step_height, 0))};
        KARST_TRY(world.read(
            {.origin = near.first, .size = near.size(), .channels = {.type = true}}, *voxels));
        obstacles.clear();
        for (const Vec3i& cell : near) {
            const std::uint16_t type = voxels->type[voxels->index(cell - near.first)];
            for (const Box& part : world.drawing.blocks->collision_of(type)) {
                obstacles.push_back({part.min + Vec3d(cell), part.max + Vec3d(cell)});
            }
        }
        Mover mover(start, obstacles);
        mover.move = move;
        mover.advance(step, step_height);
        move = mover.move;
    }
    return move;
}

}  // namespace karst::world
