#include "world/src/lod_field.hpp"

#include "core/src/fail.hpp"
#include "core/src/material_mix.hpp"
#include "streaming/src/octree.hpp"

namespace karst::world {
namespace {

/// A point among the eight voxels round it.
struct LatticeCell {
    std::array<std::size_t, 8> corners{};  ///< In a buffer; x + 2y + 4z.
    Vec3 share{0};

    LatticeCell(const VoxelBuffer& voxels, const Vec3i& first, const Vec3& within) : share(within) {
        for (int corner = 0; corner < 8; ++corner) {
            corners[corner] = voxels.index(first + Vec3i(corner % 2, corner / 2 % 2, corner / 4));
        }
    }

    template <class ValueAt, class Mix>
    [[nodiscard]] auto interpolate(const ValueAt& value_at, const Mix& between) const {
        const auto row = [&](int first) {
            return between(value_at(corners[first]), value_at(corners[first + 1]), share.x);
        };
        return between(between(row(0), row(2), share.y), between(row(4), row(6), share.y), share.z);
    }
};

float mix_floats(float from, float to, float share) {
    return from * (1 - share) + to * share;
}

MaterialBlend mix_blends(const MaterialBlend& from, const MaterialBlend& to, float share) {
    return from == to ? from : mix(from, to, share);
}

/// Replaces an exact value by the interpolated one, as far as the cell's corners are edited. The
/// change fades in, so that the field stays continuous where the edits end.
template <class T, class Mix>
void apply_edits(const LatticeCell& cell, const Channel<T>& edited, const Channel<T>& unedited,
                 const Mix& between, Channel<T>& out, std::size_t index) {
    const auto is_changed = [&](std::size_t at) {
        return edited[at] != unedited[at] ? 1.0F : 0.0F;
    };
    const float strength = 4 * cell.interpolate(is_changed, mix_floats);
    if (strength > 0) {
        const T value = cell.interpolate([&](std::size_t at) { return edited[at]; }, between);
        T& target = out.edit()[index];
        target = strength >= 1 ? value : between(target, value, strength);
    }
}

}  // namespace

LodField::LodField(const WorldState& world, int lod, const Box& reach) : world_(world), lod_(lod) {
    if (world.edits != nullptr &&
        world.edits->may_touch(reach.expanded(streaming::margin_of_chunks(lod)))) {
        unedited_ = world;
        unedited_->edits = nullptr;
    }
}

Result<const LodField::EditedCube*> LodField::cube_at(const Vec3i& index) {
    const ChunkKey key{index, lod_};
    if (const auto found = cubes_.find(key); found != cubes_.end()) {
        return found->second.get();
    }
    const BlockRequest block{key.origin(stored_block_size),
                             Vec3i(stored_block_size + 1),
                             lod_,
                             Detail::exact,
                             {.sdf = true, .materials = true}};
    KARST_ASSIGN(const auto edits, world_.edited_blocks(block));
    std::unique_ptr<EditedCube> cube;
    if (!edits.empty()) {
        constexpr std::size_t most_kept = 96;  // About 12 MB.
        if (++edited_cubes_ % most_kept == 0) {
            cubes_.clear();
        }
        cube = std::make_unique<EditedCube>();
        KARST_TRY(world_.read(block, cube->edited));
        KARST_TRY(unedited_->read(block, cube->unedited));
    }
    return cubes_.emplace(key, std::move(cube)).first->second.get();
}

template <class Point>
Result<> LodField::sample(std::span<const Point> points, VoxelBuffer& out) {
    KARST_TRY(world_.sample_unedited(points, out));
    if (!unedited_) {
        return {};
    }
    std::optional<Vec3i> cube_index;
    const EditedCube* cube = nullptr;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Vec3d on_lattice = Vec3d(points[i]) / static_cast<double>(1 << lod_);
        const Vec3i voxel(glm::floor(on_lattice));
        if (cube_index != voxel >> block_shift) {
            cube_index = voxel >> block_shift;
            KARST_ASSIGN(cube, cube_at(*cube_index));
        }
        if (cube != nullptr) {
            const LatticeCell cell(cube->edited, voxel - *cube_index * stored_block_size,
                                   Vec3(on_lattice - Vec3d(voxel)));
            apply_edits(cell, cube->edited.sdf, cube->unedited.sdf, mix_floats, out.sdf, i);
            apply_edits(cell, cube->edited.materials, cube->unedited.materials, mix_blends,
                        out.materials, i);
        }
    }
    return {};
}

template Result<> LodField::sample(std::span<const Vec3> points, VoxelBuffer& out);
template Result<> LodField::sample(std::span<const Vec3d> points, VoxelBuffer& out);

}  // namespace karst::world
