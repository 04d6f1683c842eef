#include "graph/src/run/plane_set.hpp"

namespace karst::graph {
namespace {

/// Past this, planes would take more memory than they are worth.
constexpr std::size_t max_planes = 256;

template <class Number>
void load_tile_coordinates(const BrickGrid& grid, std::size_t first, std::size_t count,
                           const Machine& machine) {
    constexpr std::size_t tile_size = BrickGrid::tile_size;
    for (std::size_t i = 0; i < count; ++i) {
        const Brick brick = grid.brick_at(first + i, 0);
        for (const int axis : {0, 2}) {
            std::copy_n(grid.tile_coordinates<Number>(axis, brick), tile_size,
                        machine.buffer<Number>(static_cast<ValueId>(axis)) + i * tile_size);
        }
    }
}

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

    for (std::size_t i = 0; i < planes_.size(); ++i) {
        const ValueId id = planes_[i]->key().value;
        with_number_type(machine.is_double(id), [&]<class Number>(Number /*type*/) {
            Number* const buffers = buffers_.of<Number>().make_room(planes_.size() * max_batch);
            machine.place(id, buffers + i * max_batch);
        });
        machine.set_range(id, planes_[i]->range());
    }
}

void PlaneSet::compute_missing(const Program& program, const BlockRequest& block,
                               const BrickGrid& grid, Machine& machine, PlaneCache& cache) {
    machine.find_dependencies(xz_steps_, missing_);
    machine.drop_unneeded(xz_steps_);

    std::vector<std::shared_ptr<Plane>> made;
    made.reserve(missing_.size());
    for (const ValueId id : missing_) {
        made.push_back(std::make_shared<Plane>(Plane::Key(id, block), grid.tile_count(),
                                               machine.is_double(id)));
    }
    constexpr std::size_t tile_size = BrickGrid::tile_size;
    for (std::size_t first = 0; first < grid.tile_count(); first += max_batch / tile_size) {
        const std::size_t count = std::min(max_batch / tile_size, grid.tile_count() - first);
        with_number_type(program.has_doubles(), [&]<class Number>(Number /*type*/) {
            load_tile_coordinates<Number>(grid, first, count, machine);
        });
        for (const std::shared_ptr<Plane>& plane : made) {
            const ValueId id = plane->key().value;
            with_number_type(machine.is_double(id), [&]<class Number>(Number /*type*/) {
                machine.place(id, plane->tile<Number>(first));
            });
        }
        machine.run(xz_steps_, count * tile_size);
    }
    for (std::shared_ptr<Plane>& plane : made) {
        with_number_type(machine.is_double(plane->key().value), [&]<class Number>(Number /*type*/) {
            plane->find_ranges(program.kernels<Number>());
        });
        cache.insert(plane);
        planes_.push_back(std::move(plane));
    }
}

}  // namespace karst::graph
