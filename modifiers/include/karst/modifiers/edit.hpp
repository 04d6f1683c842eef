// Changes to voxels, as values.
#pragma once

#include <bitset>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "karst/core/channel_set.hpp"
#include "karst/core/transform.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "karst/modifiers/shape.hpp"

namespace karst {

/// The most voxels that an edit may span on each axis.
inline constexpr int max_edit_size = 512;

enum class BrushMode : std::uint8_t {
    add,
    remove,
    replace,  ///< The shape's distance becomes the world's: for graphs that read InputSDF.
    paint,    ///< Sets the material, type or colour, and leaves the surface where it is.
    smooth,
    flatten,  ///< Towards the plane through the shape's middle that has `normal`.
    grow,     ///< Moves the surface out by `amount`, or in if that is negative.
};

struct Brush {
    Shape shape;
    BrushMode mode = BrushMode::add;
    Transform transform;
    float strength = 1;  ///< From 0 to 1.
    /// Over how many voxels the strength fades towards the shape's rim. By default 0, but for
    /// smooth, flatten and grow a quarter of the shape's width.
    std::optional<float> falloff;
    float smoothness = 0;  ///< For add and remove: the width of the fillet, up to 64 voxels.

    /// For add and paint. In a world of blocks, add gives type 1 unless told.
    std::optional<std::uint8_t> material;
    std::optional<std::uint16_t> type;
    std::optional<Color> color;

    Vec3d normal{0, 1, 0};  ///< For flatten, in the world.
    float amount = 1;       ///< For grow.
};

/// Sets the channels that are given.
struct SetVoxel {
    Vec3i position{0};
    std::optional<float> sdf;
    std::optional<std::uint16_t> type;
    std::optional<MaterialBlend> materials;
    std::optional<Color> color;
    std::optional<std::uint32_t> data;
};

/// Writes voxels, such as those that Snapshot::read() gave.
struct Paste {
    Vec3i position{0};  ///< Of the first voxel.
    std::shared_ptr<const VoxelBuffer> voxels;
    ChannelSet channels = ChannelSet::all();
    std::vector<bool> mask;  ///< Which voxels to write, by index; empty for all.
};

/// Makes every voxel in a box count as edited, so that it is saved and no longer follows the
/// generator or the modifiers.
struct Freeze {
    Box box;
};

/// Keeps up to 1 MiB of the host's bytes with a voxel. Empty bytes remove them.
struct Attach {
    Vec3i position{0};
    std::string bytes;
};

/// Removes an instance, or overrides some of its attributes. It replaces any earlier change to that
/// instance, so one that sets nothing restores it.
struct ChangeInstance {
    std::uint64_t id = 0;
    Vec3d home{0.0};  ///< The instance's own.
    bool removed = true;
    std::optional<Vec3> scale;
    std::optional<std::array<float, 4>> data;
};

/// The same edits on the same world give the same bits on every machine.
using Edit = std::variant<Brush, SetVoxel, Paste, Freeze, Attach, ChangeInstance>;

/// What brushes cannot remove or paint over. SetVoxel and Paste can.
struct Undiggable {
    std::bitset<256> materials;
    std::set<std::uint16_t> types;
};

/// What an edit did. Volumes count the voxels that changed between air and matter, so they add up
/// exactly over any run of edits.
struct EditResult {
    std::optional<Box> bounds;             ///< Of the voxels that changed; none if none did.
    std::map<std::uint8_t, double> added;  ///< By material.
    std::map<std::uint8_t, double> removed;
    std::map<std::uint16_t, std::size_t> blocks_added;  ///< By type.
    std::map<std::uint16_t, std::size_t> blocks_removed;
};

}  // namespace karst
