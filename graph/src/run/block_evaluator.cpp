// A block is narrowed down in four stages:
//   1. Bounds over the whole block settle it, or drop the steps that do not matter in it.
//   2. What depends only on x and z becomes planes. Their exact ranges repeat stage 1.
//   3. Bounds over each brick settle most of those.
//   4. The rest are computed, 16 at a time, skipping steps brick by brick; then the clipped bricks
//      that turn out to lie beside the surface.
#include "graph/src/run/block_evaluator.hpp"

#include <tuple>

#include "core/src/scratch.hpp"
#include "graph/src/run/choices.hpp"
#include "graph/src/run/output_batch.hpp"
#include "graph/src/run/plane_set.hpp"
#include "graph/src/run/surface_fringe.hpp"

namespace karst::graph {
namespace {

constexpr std::size_t brick_size = BrickGrid::brick_size;
static_assert(Machine::max_boxes * brick_size == max_batch);

/// What stands in for every distance in a range, or 0 if the range may hold the surface.
float filler_for(Interval sdf) {
    return is_matter(sdf.max) ? -far_distance : is_matter(sdf.min) ? 0 : far_distance;
}

class BlockEvaluator {
public:
    void evaluate(const Program& program, const BlockRequest& block, PlaneCache& cache,
                  VoxelBuffer& out, PreviousPass* previous, Timings* timings) {
        program_ = &program;
        out_ = &out;
        const EvaluationOptions& options = program.options();
        channels_ = block.channels & program.outputs().channels();
        may_clip_ = options.sdf_clipping && block.detail == Detail::surface;
        steps_.assign(program.steps().begin(), program.steps().end());
        planes_.clear();
        machine_.start(program, {block.lod, previous}, timings);
        machine_.set_box({Vec3(block.origin), Vec3(block.position(block.size - 1))});
        if (!narrow()) {
            return;
        }
        grid_.start(block);
        if (options.xz_caching) {
            planes_.extract(program, block, grid_, roots_, machine_, cache, steps_);
            if (!planes_.empty() && !narrow()) {
                return;
            }
        }
        evaluate_bricks();
    }

private:
    /// Stage 1. Returns whether any channel is left to compute.
    bool narrow() {
        const EvaluationOptions& options = program_->options();
        if (options.range_analysis) {
            machine_.bound(steps_, 1);
            settle_channels();
        }
        program_->outputs().collect(channels_, roots_);
        if (roots_.empty()) {
            return false;
        }
        if (options.branch_skipping) {
            machine_.find_needs(steps_, roots_, 1);
        } else {
            machine_.find_dependencies(steps_, roots_);
        }
        machine_.drop_unneeded(steps_);
        return true;
    }

    /// Fills the channels that are the same all over the block, and stops asking for them.
    void settle_channels() {
        const Outputs& outputs = program_->outputs();
        if (channels_.sdf) {
            const Interval sdf = machine_.range(outputs.sdf);
            if (may_clip_ && filler_for(sdf) != 0) {
                out_->sdf.fill(filler_for(sdf));
                channels_.sdf = false;
                channels_.materials = false;
            }
        }
        if (channels_.type) {
            const Interval type = machine_.range(outputs.type);
            if (type.min == type.max) {
                out_->type.fill(static_cast<std::uint16_t>(type.min));
                channels_.type = false;
            }
        }
    }

    void evaluate_bricks() {
        const EvaluationOptions& options = program_->options();
        const bool clips = channels_.sdf && may_clip_ && options.subdivision &&
                           grid_.counts().x <= SurfaceFringe::max_width;
        const bool only_types = channels_ == ChannelSet{.type = true};
        skips_by_brick_ = options.subdivision && options.branch_skipping && has_skippable_work();
        if (channels_.materials) {
            // Clipped bricks are not written, and must not show what the buffer held before.
            std::ignore = out_->materials.edit();
        }

        bricks_.clear();
        if (clips) {
            fringe_.start(grid_.counts());
        }
        for (int layer = 0; layer < grid_.counts().y; ++layer) {
            if (clips || (only_types && options.subdivision)) {
                settle_layer(layer);
                continue;
            }
            for (std::size_t tile = 0; tile < grid_.tile_count(); ++tile) {
                bricks_.push_back(grid_.brick_at(tile, layer));
            }
        }
        compute_bricks(clips);
        if (clips) {
            fringe_.find(bricks_);
            compute_bricks(false);
        }
    }

    /// Whether a costly step comes before one that could make it needless.
    [[nodiscard]] bool has_skippable_work() const {
        bool costly = false;
        for (const ValueId id : steps_) {
            const Op op = program_->tape()[id].op;
            const bool levels_off = op == Op::hermite || op == Op::less || op == Op::floor;
            if (costly && (is_choice(op) || levels_off)) {
                return true;
            }
            costly = costly || info(op).costly;
        }
        return false;
    }

    /// Stage 3, for one layer of bricks: writes those that bounds settle, and lists the others.
    void settle_layer(int layer) {
        bound_layer(layer);
        if (channels_.sdf) {
            grid_.fill_layer(layer, fillers_.data(), out_->sdf.overwrite().data());
        }
        if (channels_.type) {
            grid_.fill_layer(layer, types_.data(), out_->type.overwrite().data());
        }
        std::size_t tile = 0;
        for (int z = 0; z < grid_.counts().z; ++z) {
            std::uint64_t air = 0;
            std::uint64_t matter = 0;
            for (int x = 0; x < grid_.counts().x; ++x, ++tile) {
                if (settled_[tile] == 0) {
                    bricks_.emplace_back(x, layer, z);
                } else if (channels_.sdf) {
                    (is_matter(fillers_[tile]) ? matter : air) |= std::uint64_t{1} << x;
                }
            }
            if (channels_.sdf) {
                fringe_.add_clipped(layer, z, air, matter);
            }
        }
    }

    /// Sets settled_, fillers_ and types_ for each brick of a layer.
    void bound_layer(int layer) {
        const std::size_t tiles = grid_.tile_count();
        settled_.assign(tiles, 1);
        fillers_.resize(tiles);
        types_.resize(tiles);
        machine_.set_range(1, grid_.extent(1, layer));
        for (std::size_t first = 0; first < tiles; first += machine_.box_capacity()) {
            const std::size_t count = std::min(machine_.box_capacity(), tiles - first);
            for_each_tile_source([&](ValueId id, const RangeOperand& by_tile) {
                machine_.set_ranges(id, {by_tile.min.from(first), by_tile.max.from(first)});
            });
            machine_.bound(steps_, count);
            for (std::size_t i = 0; channels_.sdf && i < count; ++i) {
                fillers_[first + i] = filler_for(machine_.range(program_->outputs().sdf, i));
                settled_[first + i] = fillers_[first + i] != 0 ? 1 : 0;
            }
            for (std::size_t i = 0; channels_.type && i < count; ++i) {
                const Interval type = machine_.range(program_->outputs().type, i);
                const bool known = type.min == type.max;
                types_[first + i] = static_cast<std::uint16_t>(known ? type.min : 0);
                settled_[first + i] = known ? settled_[first + i] : 0;
            }
        }
    }

    /// Visits x, z and the planes: the values that have a range for each tile.
    template <class Visit>
    void for_each_tile_source(const Visit& visit) const {
        visit(0, grid_.tile_extents(0));
        visit(2, grid_.tile_extents(2));
        for (const std::shared_ptr<const Plane>& plane : planes_) {
            visit(plane->key().value, plane->tile_ranges());
        }
    }

    /// Stage 4.
    void compute_bricks(bool record_signs) {
        if (!skips_by_brick_) {
            machine_.find_dependencies(steps_, roots_);
        }
        for (std::size_t first = 0; first < bricks_.size(); first += Machine::max_boxes) {
            const std::span<const Brick> batch = std::span(bricks_).subspan(
                first, std::min(Machine::max_boxes, bricks_.size() - first));
            if (skips_by_brick_) {
                find_needs(batch);
                load_inputs(batch);
                machine_.run_needed(steps_, brick_size);
            } else {
                load_inputs(batch);
                machine_.run(steps_, batch.size() * brick_size);
            }
            store_outputs(batch, record_signs);
        }
    }

    void find_needs(std::span<const Brick> batch) {
        float* lanes = batch_ranges_.make_room((input_count + planes_.size()) * 2 * max_lanes);
        const auto set_ranges = [&](ValueId id, const auto& range_of) {
            for (std::size_t i = 0; i < batch.size(); ++i) {
                const Interval range = range_of(batch[i]);
                lanes[i] = range.min;
                lanes[max_lanes + i] = range.max;
            }
            machine_.set_ranges(id, {Operand::array(lanes), Operand::array(lanes + max_lanes)});
            lanes += 2 * max_lanes;
        };
        set_ranges(1, [&](const Brick& brick) { return grid_.extent(1, brick.y); });
        for_each_tile_source([&](ValueId id, const RangeOperand& by_tile) {
            set_ranges(id, [&](const Brick& brick) {
                return Interval{by_tile.min[grid_.tile_of(brick)],
                                by_tile.max[grid_.tile_of(brick)]};
            });
        });
        machine_.bound(steps_, batch.size());
        machine_.find_needs(steps_, roots_, batch.size());
    }

    void load_inputs(std::span<const Brick> batch) {
        const Kernels& kernels = program_->kernels();
        const auto stack_tiles = [&](ValueId id, const auto& tile_of) {
            for (std::size_t i = 0; machine_.is_read(id) && i < batch.size(); ++i) {
                kernels.stack_tile(tile_of(batch[i]), machine_.buffer(id) + i * brick_size);
            }
        };
        stack_tiles(0, [&](const Brick& brick) { return grid_.tile_coordinates(0, brick); });
        stack_tiles(2, [&](const Brick& brick) { return grid_.tile_coordinates(2, brick); });
        for (const std::shared_ptr<const Plane>& plane : planes_) {
            stack_tiles(plane->key().value,
                        [&](const Brick& brick) { return plane->tile(grid_.tile_of(brick)); });
        }
        float* heights = machine_.buffer(1);
        for (const Brick& brick : batch) {
            for (int y = 0; y < BrickGrid::side; ++y) {
                const float height = grid_.coordinate(1, brick.y * BrickGrid::side + y);
                heights = std::fill_n(heights, BrickGrid::tile_size, height);
            }
        }
    }

    void store_outputs(std::span<const Brick> batch, bool record_signs) {
        outputs_.read(*program_, machine_, channels_, batch.size() * brick_size);
        const auto store = [&](const auto* values, auto& channel) {
            auto* const voxels = channel.overwrite().data();
            for (std::size_t i = 0; i < batch.size(); ++i) {
                grid_.store(batch[i], values + i * brick_size, voxels);
            }
        };
        if (channels_.sdf) {
            store(outputs_.sdf(), out_->sdf);
        }
        if (channels_.type) {
            store(outputs_.types(), out_->type);
        }
        if (channels_.materials) {
            store(outputs_.materials(), out_->materials);
        }
        for (std::size_t i = 0; record_signs && i < batch.size(); ++i) {
            const float* const distances = outputs_.sdf() + i * brick_size;
            fringe_.add_computed(batch[i], program_->kernels().matter_bits(distances));
        }
    }

    OutputBatch outputs_;
    const Program* program_ = nullptr;
    VoxelBuffer* out_ = nullptr;
    ChannelSet channels_;  ///< Those still to compute.
    bool may_clip_ = false;
    bool skips_by_brick_ = false;

    Machine machine_;
    BrickGrid grid_;
    PlaneSet planes_;
    SurfaceFringe fringe_;
    AlignedFloats batch_ranges_;
    std::vector<ValueId> roots_;
    std::vector<ValueId> steps_;
    std::vector<Brick> bricks_;
    std::vector<std::uint8_t> settled_;
    std::vector<float> fillers_;
    std::vector<std::uint16_t> types_;
};

}  // namespace

void evaluate_block(const Program& program, const BlockRequest& block, PlaneCache& cache,
                    VoxelBuffer& out, PreviousPass* previous, Timings* timings) {
    out.reset(block.size);
    if (out.voxel_count() > 0) {
        Scratch<BlockEvaluator>()->evaluate(program, block, cache, out, previous, timings);
    }
}

}  // namespace karst::graph
