#include "graph/src/run/plane_set.hpp"

namespace karst::graph {
namespace {

/// Past this, planes would take more memory than they are worth.
constexpr std::size_t max_planes = 256;

}  // namespace

void PlaneSet::extract(const Program& program, const BlockRequest& block, const BrickGrid& grid,
                       std::span<const ValueId> roots, Machine& machine, PlaneCache& cache,
                       std::vector<ValueId>& steps) {
    xz_steps_.clear();
    voxel_steps_.clear();
    for (const ValueId id : steps) {
        (program.tape()[id].variation == Variation::voxel ? voxel_steps_ : xz_steps_).push_back(id);
    }
    machine.find_dependencies(voxel_steps_, roots);
    wanted_.clear();
    std::copy_if(xz_steps_.begin(), xz_steps_.end(), std::back_inserter(wanted_),
                 [&](ValueId id) { return machine.is_read(id); });
    if (wanted_.size() > max_planes) {
        return;
    }
    steps.swap(voxel_steps_);

    missing_.clear();
    for (const ValueId id : wanted_) {
        if (std::shared_ptr<const Plane> plane = cache.find({id, block})) {
            planes_.push_back(std::move(plane));
        } else {
            missing_.push_back(id);
        }
    }
    if (!missing_.empty()) {
        compute_missing(program, block, grid, machine, cache);
    }

    float* buffer = buffers_.make_room(planes_.size() * max_batch);
    for (const std::shared_ptr<const Plane>& plane : planes_) {
        machine.place(plane->key().value, buffer);
        machine.set_range(plane->key().value, plane->range());
        buffer += max_batch;
    }
}

void PlaneSet::compute_missing(const Program& program, const BlockRequest& block,
                               const BrickGrid& grid, Machine& machine, PlaneCache& cache) {
    machine.find_dependencies(xz_steps_, missing_);
    machine.drop_unneeded(xz_steps_);

    std::vector<std::shared_ptr<Plane>> made;
    made.reserve(missing_.size());
    for (const ValueId id : missing_) {
        made.push_back(std::make_shared<Plane>(Plane::Key(id, block), grid.tile_count()));
    }
    constexpr std::size_t tile_size = BrickGrid::tile_size;
    for (std::size_t first = 0; first < grid.tile_count(); first += max_batch / tile_size) {
        const std::size_t count = std::min(max_batch / tile_size, grid.tile_count() - first);
        for (std::size_t i = 0; i < count; ++i) {
            const Brick brick = grid.brick_at(first + i, 0);
            for (const int axis : {0, 2}) {
                std::copy_n(grid.tile_coordinates(axis, brick), tile_size,
                            machine.buffer(static_cast<ValueId>(axis)) + i * tile_size);
            }
        }
        for (const std::shared_ptr<Plane>& plane : made) {
            machine.place(plane->key().value, plane->tile(first));
        }
        machine.run(xz_steps_, count * tile_size);
    }
    for (std::shared_ptr<Plane>& plane : made) {
        plane->find_ranges(program.kernels());
        cache.insert(plane);
        planes_.push_back(std::move(plane));
    }
}

}  // namespace karst::graph
