// Fills a block of voxels while computing as few of them as it can.
//
// Most of a world is far from any surface, and most of a graph matters only in some places. Both
// can be proven with bounds: running the tape on ranges gives a range that holds every value in a
// box. So the work is narrowed down from the whole block to bricks of 4 x 4 x 4 voxels:
//
//   1. narrow(): bounds over the block settle whole channels, and drop the steps that cannot
//      matter in it, such as the losing side of a min.
//   2. What depends only on x and z is computed once for each column, as planes. Their ranges are
//      exact, and so tighter than bounds, which makes step 1 worth repeating.
//   3. choose_bricks(): bounds over each brick settle most bricks. One whose distances all have
//      one sign is "clipped": it is filled with far_distance of that sign.
//   4. compute_bricks(): the others are computed in batches, skipping steps brick by brick.
//   5. A mesher reads a little way into clipped bricks beside the surface. SurfaceFringe finds
//      those, and they are computed after all.
//
// No step changes a value that a mesher reads, and with Detail::exact nothing is clipped.
#include "graph/src/run/block_evaluator.hpp"

#include <optional>
#include <tuple>

#include "core/src/assert.hpp"
#include "core/src/scratch.hpp"
#include "graph/src/run/choices.hpp"
#include "graph/src/run/output_batch.hpp"
#include "graph/src/run/plane_set.hpp"
#include "graph/src/run/surface_fringe.hpp"

namespace karst::graph {
namespace {

static_assert(Machine::max_boxes * BrickGrid::brick_size == max_batch);

// The first values of every tape are the position. These also number the axes.
constexpr ValueId x_input = 0;
constexpr ValueId y_input = 1;
constexpr ValueId z_input = 2;

/// What stands in for every distance in a range, unless the range may hold the surface.
std::optional<float> filler_for(Interval sdf) {
    if (is_matter(sdf.max)) {
        return -far_distance;
    }
    if (is_matter(sdf.min)) {
        return std::nullopt;
    }
    return far_distance;
}

/// A Coordinate is a float or a double, as x, y and z are on the tape.
template <class Coordinate>
class BlockEvaluator {
public:
    void evaluate(const Program& program, const BlockRequest& block, PlaneCache& cache,
                  VoxelBuffer& out, PreviousPass* previous, Timings* timings) {
        KARST_ASSERT(out.size() == block.size && out.voxel_count() > 0);
        program_ = &program;
        out_ = &out;
        channels_ = block.channels & program.outputs().channels();
        may_clip_ = options().sdf_clipping && block.detail == Detail::surface;
        steps_.assign(program.steps().begin(), program.steps().end());
        planes_.clear();
        machine_.start(program, {block.lod, previous}, timings);
        using Position = glm::vec<3, Coordinate>;
        machine_.set_box({Position(block.origin), Position(block.position(block.size - 1))});

        narrow();
        if (is_settled()) {
            return;
        }
        // The fringe is found from the signs of whole bricks.
        grid_.start(block, may_clip_ ? BrickGrid::Fit::whole : BrickGrid::Fit::trimmed,
                    program.tape().precision);
        if (options().xz_caching) {
            planes_.extract(program, block, grid_, roots_, machine_, cache, steps_);
        }
        if (!planes_.empty()) {
            narrow();
        }
        if (!is_settled()) {
            evaluate_bricks();
        }
    }

private:
    /// Whether the signs of the bricks that are computed go to the fringe.
    enum class Signs : std::uint8_t { record, ignore };

    [[nodiscard]] const EvaluationOptions& options() const { return program_->options(); }

    /// After narrow(): whether no channel is left to compute.
    [[nodiscard]] bool is_settled() const { return roots_.empty(); }

    /// Step 1. It leaves in roots_ and steps_ what is still to compute.
    void narrow() {
        if (options().range_analysis) {
            machine_.bound(steps_, 1);
            settle_channels();
        }
        program_->outputs().collect(channels_, roots_);
        if (is_settled()) {
            return;
        }
        if (options().branch_skipping) {
            machine_.find_needs(steps_, roots_, 1);
        } else {
            machine_.find_dependencies(steps_, roots_);
        }
        machine_.drop_unneeded(steps_);
    }

    /// Fills the channels that are the same all over the block, and stops asking for them.
    void settle_channels() {
        const Outputs& outputs = program_->outputs();
        if (channels_.sdf && may_clip_) {
            if (const std::optional<float> filler = filler_for(machine_.range(outputs.sdf))) {
                out_->sdf.fill(*filler);
                channels_.sdf = false;
                channels_.materials = false;  // They show only on a surface.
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

    /// Steps 3 to 5.
    void evaluate_bricks() {
        const bool clips = channels_.sdf && may_clip_ && options().subdivision &&
                           grid_.counts().x <= SurfaceFringe::max_width;
        skips_by_brick_ =
            options().subdivision && options().branch_skipping && has_skippable_work();
        if (channels_.materials) {
            // Clipped bricks are not written, and must not show what the buffer held before.
            std::ignore = out_->materials.edit();
        }
        if (clips) {
            fringe_.start(grid_.counts());
            choose_bricks();
            compute_bricks(Signs::record);
            fringe_.find(bricks_);
        } else if (options().subdivision && channels_ == ChannelSet{.type = true}) {
            choose_bricks();
        } else {
            choose_all_bricks();
        }
        compute_bricks(Signs::ignore);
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

    void choose_all_bricks() {
        bricks_.clear();
        for (int layer = 0; layer < grid_.counts().y; ++layer) {
            for (std::size_t tile = 0; tile < grid_.tile_count(); ++tile) {
                bricks_.push_back(grid_.brick_at(tile, layer));
            }
        }
    }

    /// Step 3: writes the bricks that bounds settle, and lists the others in bricks_.
    void choose_bricks() {
        KARST_ASSERT(may_clip_ || !channels_.sdf);
        bricks_.clear();
        for (int layer = 0; layer < grid_.counts().y; ++layer) {
            bound_layer(layer);
            // Filling the whole layer is fastest. Step 4 overwrites the bricks that are open.
            if (channels_.sdf) {
                grid_.fill_layer(layer, fillers_.data(), out_->sdf.overwrite().data());
            }
            if (channels_.type) {
                grid_.fill_layer(layer, types_.data(), out_->type.overwrite().data());
            }
            sort_layer(layer);
        }
    }

    /// Sets settled_, fillers_ and types_ for each brick of a layer.
    void bound_layer(int layer) {
        const std::size_t tiles = grid_.tile_count();
        settled_.assign(tiles, 1);
        fillers_.resize(tiles);
        types_.resize(tiles);
        const RangeOf<Coordinate> heights = grid_.extent<Coordinate>(y_input, layer);
        machine_.set_range(y_input,
                           {static_cast<double>(heights.min), static_cast<double>(heights.max)});
        for (std::size_t first = 0; first < tiles; first += machine_.box_capacity()) {
            const std::size_t count = std::min(machine_.box_capacity(), tiles - first);
            for_each_tile_source(
                [&]<class Number>(Number /*type*/, ValueId id, const RangeOperand& by_tile) {
                    const std::size_t bytes = first * sizeof(Number);
                    machine_.set_ranges(id, {by_tile.min.after(bytes), by_tile.max.after(bytes)});
                });
            machine_.bound(steps_, count);
            if (channels_.sdf) {
                read_fillers(first, count);
            }
            if (channels_.type) {
                read_types(first, count);
            }
        }
    }

    void read_fillers(std::size_t first_tile, std::size_t count) {
        for (std::size_t i = 0; i < count; ++i) {
            const std::optional<float> filler =
                filler_for(machine_.range(program_->outputs().sdf, i));
            fillers_[first_tile + i] = filler.value_or(0);
            settled_[first_tile + i] = filler.has_value() ? 1 : 0;
        }
    }

    void read_types(std::size_t first_tile, std::size_t count) {
        for (std::size_t i = 0; i < count; ++i) {
            const Interval type = machine_.range(program_->outputs().type, i);
            if (type.min == type.max) {
                types_[first_tile + i] = static_cast<std::uint16_t>(type.min);
            } else {
                types_[first_tile + i] = 0;
                settled_[first_tile + i] = 0;
            }
        }
    }

    /// Gives a layer's open bricks to bricks_, and its clipped ones to the fringe.
    void sort_layer(int layer) {
        std::size_t tile = 0;
        for (int z = 0; z < grid_.counts().z; ++z) {
            std::uint64_t air = 0;
            std::uint64_t matter = 0;
            for (int x = 0; x < grid_.counts().x; ++x, ++tile) {
                if (settled_[tile] == 0) {
                    bricks_.emplace_back(x, layer, z);
                } else if (channels_.sdf) {
                    std::uint64_t& clipped = is_matter(fillers_[tile]) ? matter : air;
                    clipped |= std::uint64_t{1} << x;
                }
            }
            if (channels_.sdf) {
                fringe_.add_clipped(layer, z, air, matter);
            }
        }
    }

    template <class Visit>
    void with_type_of(ValueId id, const Visit& visit) const {
        with_number_type(std::is_same_v<Coordinate, double> && machine_.is_double(id), visit);
    }

    /// Visits x, z and the planes: the values that have a range for each tile.
    template <class Visit>
    void for_each_tile_source(const Visit& visit) const {
        visit(Coordinate{}, x_input, grid_.tile_extents<Coordinate>(x_input));
        visit(Coordinate{}, z_input, grid_.tile_extents<Coordinate>(z_input));
        for (const std::shared_ptr<const Plane>& plane : planes_) {
            const ValueId id = plane->key().value;
            with_type_of(id, [&](auto type) { visit(type, id, plane->tile_ranges()); });
        }
    }

    /// Step 4, for those in bricks_.
    void compute_bricks(Signs signs) {
        const std::size_t brick_size = grid_.values_per_brick();
        KARST_ASSERT(brick_size % max_lanes == 0);
        KARST_ASSERT(signs == Signs::ignore || brick_size == BrickGrid::brick_size);
        const std::size_t batch_size =
            skips_by_brick_ ? Machine::max_boxes : max_batch / brick_size;
        if (!skips_by_brick_) {
            machine_.find_dependencies(steps_, roots_);
        }
        for (std::size_t first = 0; first < bricks_.size(); first += batch_size) {
            const std::span<const Brick> batch =
                std::span(bricks_).subspan(first, std::min(batch_size, bricks_.size() - first));
            if (skips_by_brick_) {
                find_needs(batch);
                load_inputs(batch);
                machine_.run_needed(steps_, brick_size);
            } else {
                load_inputs(batch);
                machine_.run(steps_, batch.size() * brick_size);
            }
            store_outputs(batch);
            if (signs == Signs::record) {
                record_signs(batch);
            }
        }
    }

    /// Bounds each brick of a batch, to learn which steps it can skip.
    void find_needs(std::span<const Brick> batch) {
        KARST_ASSERT(batch.size() <= Machine::max_boxes);
        // Each input and plane gets a vector of least values, and then one of greatest.
        const std::size_t room = (input_count + planes_.size()) * 2 * max_lanes;
        std::size_t used = 0;
        const auto set_ranges = [&]<class Number>(Number /*type*/, ValueId id,
                                                  const auto& range_of) {
            Number* const lanes = batch_ranges_.of<Number>().make_room(room) + used;
            for (std::size_t i = 0; i < batch.size(); ++i) {
                const RangeOf<Number> range = range_of(batch[i]);
                lanes[i] = range.min;
                lanes[max_lanes + i] = range.max;
            }
            machine_.set_ranges(id, {Operand::array(lanes), Operand::array(lanes + max_lanes)});
            used += 2 * max_lanes;
        };
        set_ranges(Coordinate{}, y_input,
                   [&](const Brick& brick) { return grid_.extent<Coordinate>(y_input, brick.y); });
        for_each_tile_source(
            [&]<class Number>(Number type, ValueId id, const RangeOperand& by_tile) {
                set_ranges(type, id, [&](const Brick& brick) {
                    const std::size_t tile = grid_.tile_of(brick);
                    return RangeOf<Number>{*by_tile.min.at<Number>(tile),
                                           *by_tile.max.at<Number>(tile)};
                });
            });
        machine_.bound(steps_, batch.size());
        machine_.find_needs(steps_, roots_, batch.size());
    }

    /// Writes the position of each voxel of a batch, and the planes' values there.
    void load_inputs(std::span<const Brick> batch) {
        for (const ValueId axis : {x_input, z_input}) {
            load_tiles<Coordinate>(axis, batch, [&](const Brick& brick) {
                return grid_.tile_coordinates<Coordinate>(static_cast<int>(axis), brick);
            });
        }
        for (const std::shared_ptr<const Plane>& plane : planes_) {
            const ValueId id = plane->key().value;
            with_type_of(id, [&]<class Number>(Number /*type*/) {
                this->load_tiles<Number>(id, batch, [&](const Brick& brick) {
                    return plane->tile<Number>(grid_.tile_of(brick));
                });
            });
        }
        auto* heights = machine_.buffer<Coordinate>(y_input);
        for (const Brick& brick : batch) {
            heights = grid_.write_heights(brick, heights);
        }
    }

    /// For a value that is the same in each layer of a brick.
    template <class Number, class TileOf>
    void load_tiles(ValueId id, std::span<const Brick> batch, const TileOf& tile_of) {
        if (!machine_.is_read(id)) {
            return;
        }
        auto* values = machine_.buffer<Number>(id);
        const std::size_t brick_size = grid_.values_per_brick();
        for (const Brick& brick : batch) {
            if (brick_size == BrickGrid::brick_size) {
                program_->kernels<Number>().stack_tile(tile_of(brick), values);
            } else {
                grid_.stack_trimmed(tile_of(brick), values);
            }
            values += brick_size;
        }
    }

    void store_outputs(std::span<const Brick> batch) {
        const std::size_t brick_size = grid_.values_per_brick();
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
    }

    void record_signs(std::span<const Brick> batch) {
        for (std::size_t i = 0; i < batch.size(); ++i) {
            const float* const distances = outputs_.sdf() + i * BrickGrid::brick_size;
            fringe_.add_computed(batch[i], program_->output_kernels().matter_bits(distances));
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
    AlignedStorage batch_ranges_;
    std::vector<ValueId> roots_;  ///< The values of channels_.
    std::vector<ValueId> steps_;  ///< What they need, in tape order.
    std::vector<Brick> bricks_;   ///< Those to compute next.

    // What bounds say about each brick of one layer, by tile.
    std::vector<std::uint8_t> settled_;
    std::vector<float> fillers_;
    std::vector<std::uint16_t> types_;
};

}  // namespace

void evaluate_block(const Program& program, const BlockRequest& block, PlaneCache& cache,
                    VoxelBuffer& out, PreviousPass* previous, Timings* timings) {
    out.reset(block.size);
    if (out.voxel_count() > 0) {
        with_number_type(program.has_doubles(), [&]<class Number>(Number /*type*/) {
            Scratch<BlockEvaluator<Number>>()->evaluate(program, block, cache, out, previous,
                                                        timings);
        });
    }
}

}  // namespace karst::graph
