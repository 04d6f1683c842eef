// Asking what is where.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "karst/core/block_request.hpp"
#include "karst/modifiers/edit.hpp"
#include "karst/scatter/instance.hpp"

namespace karst {

namespace world {
struct WorldState;
}

struct Voxel {
    float sdf = far_distance;
    std::uint16_t type = 0;
    MaterialBlend materials;
    Color color;
    std::uint32_t data = 0;

    friend bool operator==(const Voxel&, const Voxel&) = default;
};

struct DistanceSample {
    float distance = 0;
    Vec3 gradient{0};  ///< Points into the air. Its length is 1 only where distances are true.
};

struct Ray {
    Vec3d origin{0.0};
    Vec3d direction{0, -1, 0};   ///< Of any length but 0.
    double max_distance = 1000;  ///< Up to 65,536 voxels.
};

struct RayHit {
    double distance = 0;
    Vec3d position{0.0};
    Vec3 normal{0};             ///< As the mesh is shaded; it points into the air.
    std::uint8_t material = 0;  ///< The heaviest there.
    bool from_inside = false;   ///< The ray started in matter. A smooth world is left here.
};

struct BlockHit {
    double distance = 0;
    Vec3i block{0};
    std::uint16_t type = 0;
    Vec3i face{0};      ///< Its outward normal; 0,0,0 if the ray starts inside the block.
    Vec3i previous{0};  ///< The cell beyond that face, where a new block would go.
};

enum class BlockFilter : std::uint8_t {
    solid,  ///< Collision boxes.
    any,    ///< Also blocks that have none, such as plants and water, as whole cubes.
};

struct BoxMove {
    Vec3d motion{0.0};              ///< How far the box got.
    std::array<bool, 3> blocked{};  ///< The axes on which it was stopped.
    bool on_ground = false;         ///< It was stopped on its way down.
};

/// A world's voxels at one moment: generator, modifiers and edits, loaded or not.
///
/// It is cheap to take and to copy, never changes, and may be used from any number of threads. It
/// may read the save, and keeps it open. A call fails on a position outside the world, on a block
/// that cannot be read, or if the generator throws.
///
/// distance(), the rays and move_box() take and give lengths in the host's units; see
/// SpaceSettings::voxel_size. The other members address voxels.
class Snapshot {
public:
    [[nodiscard]] Result<Voxel> voxel(const Vec3i& position) const;

    /// Empty if the voxel has none.
    [[nodiscard]] Result<std::string> attachment(const Vec3i& position) const;

    /// Resets `out` and fills it. The block's origin must lie on the lattice of its LOD.
    [[nodiscard]] Result<> read(const BlockRequest& block, VoxelBuffer& out) const;

    /// The voxels in a box, ready to paste. With `skip_air`, only matter and the shell round it.
    [[nodiscard]] Result<Paste> copy(const Box& box, bool skip_air = false) const;

    /// Resets `out` to one voxel for each point. Between voxels, distances are the generator's own;
    /// but next to an edited one they are interpolated, and the rest is that of the voxel below.
    [[nodiscard]] Result<> sample(std::span<const Vec3> points, VoxelBuffer& out) const;

    /// The same with all the digits of each point, if the generator uses doubles.
    [[nodiscard]] Result<> sample_doubles(std::span<const Vec3d> points, VoxelBuffer& out) const;

    /// The generator's. It says how far this world reaches.
    [[nodiscard]] Precision precision() const;

    /// Interpolated between voxels.
    [[nodiscard]] Result<DistanceSample> distance(const Vec3d& position) const;

    /// The first triangle of the LOD 0 meshes that the ray meets, from either side. In a blocky
    /// world, the first collision box.
    [[nodiscard]] Result<std::optional<RayHit>> raycast(const Ray& ray) const;

    /// As Scatter::instances(), with the changes that were made, and without those whose ground has
    /// moved by a third of a voxel or more.
    [[nodiscard]] Result<std::vector<Instance>> instances(const Box& box) const;

    // These two need a blocky world.

    [[nodiscard]] Result<std::optional<BlockHit>> raycast_blocks(
        const Ray& ray, BlockFilter filter = BlockFilter::solid) const;

    /// Slides a box along the collision boxes that it meets. From the ground, it climbs ledges of
    /// up to `step_height`. Its sides, its motion on each axis and that height may be up to 64
    /// voxels.
    [[nodiscard]] Result<BoxMove> move_box(const Box& box, const Vec3d& motion,
                                           double step_height = 0) const;

private:
    friend class Terrain;
    explicit Snapshot(std::shared_ptr<const world::WorldState> state) : state_(std::move(state)) {}

    std::shared_ptr<const world::WorldState> state_;
};

}  // namespace karst
