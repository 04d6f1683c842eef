// Moving a box among blocks.
//
// The box slides along one axis at a time, in steps of at most half a block. A block that it is
// inside already does not hold it, so that it can get out.
//
// Most hosts keep positions in 32-bit floats, so a box that a block has stopped comes back a little
// inside it. That block must still hold it. So a move starts by trimming such shallow overlaps off
// the box, and the rest works with a box that only touches.
//
// In a world that uses doubles, all is worked out from the block that the box starts in, so that a
// move far out is the same as one at the origin.
#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "world/src/block_queries.hpp"

namespace karst::world {
namespace {

/// By axis, at least the distance from one float to the next at a box. Beyond where floats reach,
/// the host must be using doubles.
Vec3d float_steps_at(const Box& box) {
    if (!is_within(box, max_query_coordinate_for(Precision::floats))) {
        return Vec3d(0);
    }
    return glm::max(glm::abs(box.min), glm::abs(box.max)) * 0x1p-23;
}

/// By axis, how deep in a block rounding may have put a box. The host's axes may be turned, and its
/// origin elsewhere, so this goes by the largest coordinate and is never tiny.
Vec3d rounding_depth_of(const Box& box, const Vec3d& steps) {
    const double depth = std::clamp(4 * std::max({steps.x, steps.y, steps.z}), 1.0 / 64, 0.3);
    return glm::min(Vec3d(depth), box.size() * 0.45);
}

/// How far one face of a box is inside an obstacle.
struct Overlap {
    double depth = 0;
    int axis = 0;
    bool is_at_max = false;
};

/// The shortest way out. Its depth is 0 or less if the two are apart.
Overlap least_overlap(const Box& box, const Box& obstacle) {
    Overlap least{std::numeric_limits<double>::infinity()};
    for (int axis = 0; axis < 3; ++axis) {
        for (const Overlap& overlap : {Overlap{obstacle.max[axis] - box.min[axis], axis, false},
                                       Overlap{box.max[axis] - obstacle.min[axis], axis, true}}) {
            least = overlap.depth < least.depth ? overlap : least;
        }
    }
    return least;
}

class Mover {
public:
    /// The obstacles may change between calls.
    Mover(const Box& box, const Vec3d& float_steps, const std::vector<Box>& obstacles)
        : box_(box), skin_(glm::clamp(float_steps, 1e-6, 1e-3)), obstacles_(&obstacles) {}

    [[nodiscard]] const Box& box() const { return box_; }

    /// The deepest overlap goes first, since that often ends the others.
    void trim_shallow_overlaps(const Vec3d& float_steps) {
        const Box whole = box_;
        const Vec3d allowed = rounding_depth_of(whole, float_steps);
        for (int face = 0; face < 6; ++face) {
            Overlap deepest;
            for (const Box& obstacle : *obstacles_) {
                const Overlap overlap = least_overlap(whole, obstacle);
                if (overlap.depth > deepest.depth && overlap.depth <= allowed[overlap.axis] &&
                    least_overlap(box_, obstacle).depth > least_length) {
                    deepest = overlap;
                }
            }
            if (deepest.depth == 0) {
                break;
            }
            if (deepest.is_at_max) {
                box_.max[deepest.axis] = whole.max[deepest.axis] - deepest.depth;
            } else {
                box_.min[deepest.axis] = whole.min[deepest.axis] + deepest.depth;
            }
        }
        // Errors can add up from frame to frame, so a box that is half way to the limit backs out.
        const Vec3d way_out = (box_.min - whole.min) + (box_.max - whole.max);
        for (int axis = 0; axis < 3; ++axis) {
            if (std::abs(way_out[axis]) > allowed[axis] / 2) {
                back_out(axis, way_out[axis]);
            }
        }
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
            *this = climbed > walked + least_length ? climber : *this;
        }
    }

    BoxMove move;

private:
    /// Anything shorter is the rounding of doubles.
    static constexpr double least_length = 1e-8;

    /// Returns whether it got all the way.
    bool slide(int axis, double wanted) {
        double reached = wanted;
        for (const Box& obstacle : *obstacles_) {
            const auto overlaps = [&](int other) {
                return box_.min[other] < obstacle.max[other] - skin_[other] &&
                       obstacle.min[other] < box_.max[other] - skin_[other];
            };
            const double gap = wanted > 0 ? obstacle.min[axis] - box_.max[axis]
                                          : box_.min[axis] - obstacle.max[axis];
            if (gap > -skin_[axis] && gap < std::abs(reached) && overlaps((axis + 1) % 3) &&
                overlaps((axis + 2) % 3)) {
                reached = std::copysign(std::max(gap, 0.0), wanted);
            }
        }
        box_.min[axis] += reached;
        box_.max[axis] += reached;
        move.motion[axis] += reached;
        return reached == wanted;
    }

    /// The trimmed face stays where it is, and the box grows back by as much as the other one
    /// moves.
    void back_out(int axis, double wanted) {
        double& trimmed_face = wanted > 0 ? box_.min[axis] : box_.max[axis];
        const double place = trimmed_face;
        slide(axis, wanted);
        trimmed_face = place;
    }

    [[nodiscard]] bool is_standing() const { return !Mover(*this).slide(1, -2 * skin_.y); }

    double walk(const Vec3d& step) {
        const Vec3d start = move.motion;
        for (const int axis : {0, 2}) {
            move.blocked[axis] = !slide(axis, step[axis]);
        }
        return std::abs(move.motion.x - start.x) + std::abs(move.motion.z - start.z);
    }

    Box box_;
    Vec3d skin_;  ///< By axis: boxes that overlap by less only touch, and slide past each other.
    const std::vector<Box>* obstacles_;
};

}  // namespace

Result<BoxMove> move_box(const WorldState& world, const Box& box, const Vec3d& motion,
                         double step_height) {
    const Scratch<VoxelBuffer> voxels;
    std::vector<Box> obstacles;
    VoxelRange gathered;
    const Vec3d anchor = world.precision() == Precision::doubles ? glm::floor(box.min) : Vec3d(0);
    const auto gather_round = [&](const Box& start) -> Result<> {
        const VoxelRange near{glm::floor(start.min - 0.51),
                              glm::floor(start.max + 0.51 + Vec3d(0, step_height, 0))};
        if (near.first == gathered.first && near.last == gathered.last) {
            return {};
        }
        KARST_TRY(world.read(
            {.origin = near.first + Vec3i(anchor), .size = near.size(), .channels = {.type = true}},
            *voxels));
        gathered = near;
        obstacles.clear();
        for (const Vec3i& cell : near) {
            const std::uint16_t type = voxels->type[voxels->index(cell - near.first)];
            for (const Box& part : world.drawing.blocks->collision_of(type)) {
                obstacles.push_back({part.min + Vec3d(cell), part.max + Vec3d(cell)});
            }
        }
        return {};
    };
    const Vec3d float_steps = float_steps_at(box);
    Mover mover({box.min - anchor, box.max - anchor}, float_steps, obstacles);
    KARST_TRY(gather_round(mover.box()));
    mover.trim_shallow_overlaps(float_steps);

    // Steps of at most half a block keep the path close to a straight line.
    const Vec3d length = glm::abs(motion);
    const int steps = 1 + static_cast<int>(2 * std::max({length.x, length.y, length.z}));
    for (int i = 0; i < steps; ++i) {
        KARST_TRY(gather_round(mover.box()));
        mover.advance(motion / static_cast<double>(steps), step_height);
    }
    return mover.move;
}

}  // namespace karst::world
