// Where a structure goes depends only on the seed and on the passes before, at LOD 0. So every
// chunk that it reaches, at any LOD, works out the same site on its own.
#include <bit>
#include <utility>

#include "core/src/fail.hpp"
#include "core/src/hashing.hpp"
#include "core/src/recent_cache.hpp"
#include "core/src/scratch.hpp"
#include "generators/src/passes/stage.hpp"
#include "graph/src/run/point_evaluator.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst::generators {
namespace {

/// A quarter turn about y.
Structure turned(const Structure& from) {
    const auto turn = [&](const Vec3i& at) { return Vec3i(from.size.z - 1 - at.z, at.y, at.x); };
    Structure to{
        {from.size.z, from.size.y, from.size.x}, from.blocks, turn(from.anchor), from.weight};
    auto block = from.blocks.begin();
    for (const Vec3i& at : VoxelRange::of_size(from.size)) {
        const Vec3i place = turn(at);
        to.blocks[(place.y * to.size.z + place.z) * to.size.x + place.x] = *block++;
    }
    return to;
}

class StructureStage final : public Stage {
public:
    StructureStage(Pointer previous, const StructurePass& pass,
                   std::optional<graph::Program> condition, std::int32_t world_seed)
        : previous_(std::move(previous)),
          pass_(pass),
          condition_(std::move(condition)),
          seed_(hash_of(world_seed, pass.seed)) {
        for (Structure structure : std::exchange(pass_.structures, {})) {
            for (int turn = 0; turn < (pass.rotate ? 4 : 1);
                 ++turn, structure = turned(structure)) {
                reach_ = reach_ | VoxelRange::of_size(structure.size).moved(-structure.anchor);
                weight_sums_.push_back(structure.weight +
                                       (weight_sums_.empty() ? 0 : weight_sums_.back()));
                pass_.structures.push_back(structure);
            }
            for (const std::uint16_t block : structure.blocks) {
                const float id = block == Structure::air ? 0 : block;
                ids_ = block == Structure::keep ? ids_ : ids_.joined({id, id});
            }
        }
    }

    void generate(const BlockRequest& block, Cells& out) const override {
        previous_->generate(block, out);
        const Box box = bounds_of(block);
        // Past this, next to no site has a voxel on the lattice, and there are too many to try.
        const bool is_too_coarse =
            (1 << block.lod) > 8 * std::max({pass_.spacing, reach_.size().x, reach_.size().z});
        if (is_too_coarse || !may_reach(box, previous_->bounds(sites_for(box), 0))) {
            return;
        }
        const Box sites = sites_for(box);
        const VoxelRange squares{glm::floor(sites.min / static_cast<double>(pass_.spacing)),
                                 glm::floor(sites.max / static_cast<double>(pass_.spacing))};
        for (int z = squares.first.z; z <= squares.last.z; ++z) {
            for (int x = squares.first.x; x <= squares.last.x; ++x) {
                place(x, z, out);
            }
        }
    }

    [[nodiscard]] Interval bounds(const Box& box, int lod) const override {
        const Interval before = previous_->bounds(sites_for(box).joined(box), lod);
        return may_reach(box, before) ? before.joined(ids_) : before;
    }

    [[nodiscard]] VoxelRange padding() const override { return previous_->padding(); }

    [[nodiscard]] std::uint64_t formula_hash() const override {
        std::uint64_t hash = hash_of(previous_->formula_hash(), seed_, pass_.spacing,
                                     std::bit_cast<std::uint32_t>(pass_.chance), pass_.min_y,
                                     pass_.max_y, pass_.on_ground, pass_.replace,
                                     condition_ ? graph::hash_formulas(*condition_) : 0,
                                     graph::hash_floats(weight_sums_));
        for (const std::uint16_t block : pass_.on) {
            hash = hash_of(hash, block);
        }
        for (const Structure& structure : pass_.structures) {
            hash = hash_of(hash, structure.size.x, structure.size.y, structure.size.z,
                           structure.anchor.x, structure.anchor.y, structure.anchor.z);
            for (const std::uint16_t block : structure.blocks) {
                hash = hash_of(hash, block);
            }
        }
        return hash;
    }

private:
    /// Where the sites are that can reach a box, with the blocks under them.
    [[nodiscard]] Box sites_for(const Box& box) const {
        return {box.min - Vec3d(reach_.last) - Vec3d(0, 1, 0), box.max - Vec3d(reach_.first)};
    }

    [[nodiscard]] bool may_reach(const Box& box, const Interval& around) const {
        const Box sites = sites_for(box);
        const bool has_ground = around.min <= 0 && around.max > 0;
        return sites.min.y <= pass_.max_y && sites.max.y >= pass_.min_y &&
               (has_ground || !pass_.on_ground);
    }

    void place(int square_x, int square_z, Cells& out) const {
        const std::uint64_t seed = hash_of(seed_, square_x, square_z);
        if (unit_from(seed) >= pass_.chance) {
            return;
        }
        const auto below = [&](int stream, int count) {
            return static_cast<int>(hash_of(seed, stream) % count);
        };
        const float pick = unit_from(hash_of(seed, 0)) * weight_sums_.back();
        const Structure& structure =
            pass_.structures[std::upper_bound(weight_sums_.begin(), weight_sums_.end() - 1, pick) -
                             weight_sums_.begin()];
        Vec3i site(square_x * pass_.spacing + below(1, pass_.spacing),
                   pass_.min_y + below(2, pass_.max_y - pass_.min_y + 1),
                   square_z * pass_.spacing + below(3, pass_.spacing));

        const auto cells_at = [&](const Vec3i& at) {
            return VoxelRange::inside(
                VoxelRange::of_size(structure.size).moved(at - structure.anchor).box(), out.block);
        };
        const VoxelRange columns = cells_at(site);
        if (columns.last.x < columns.first.x || columns.last.z < columns.first.z) {
            return;
        }
        const std::optional<int> height = height_of(site);
        if (!height) {
            return;
        }
        site.y = *height;
        for (const Vec3i& cell : cells_at(site)) {
            const Vec3i at = out.block.position(cell) - site + structure.anchor;
            const std::uint16_t block =
                structure.blocks[(at.y * structure.size.z + at.z) * structure.size.x + at.x];
            if (block != Structure::keep &&
                (pass_.replace || block == Structure::air || out.ids[out.index(cell)] == 0)) {
                out.ids.edit()[out.index(cell)] = block == Structure::air ? 0 : block;
            }
        }
    }

    /// Nothing if the site is not used.
    [[nodiscard]] std::optional<int> height_of(const Vec3i& site) const {
        if (const auto known = heights_.find({site.x, site.z})) {
            return *known;
        }
        // Bounds often rule out a whole column, which saves looking for its ground.
        const Box column{{site.x, pass_.min_y, site.z}, {site.x, pass_.max_y + 1, site.z}};
        std::optional<int> height;
        if (!condition_ || graph::bound_sdf(*condition_, column).max > 0) {
            height = pass_.on_ground
                         ? ground_in({{site.x, pass_.min_y, site.z}, {site.x, pass_.max_y, site.z}})
                         : site.y;
        }
        if (height && !accepts({site.x, *height, site.z})) {
            height.reset();
        }
        heights_.insert({site.x, site.z}, std::make_shared<const std::optional<int>>(height));
        return height;
    }

    /// The height above the highest block of a column.
    [[nodiscard]] std::optional<int> ground_in(const VoxelRange& column) const {
        if (previous_->bounds(column.box(), 0).max <= 0) {
            return std::nullopt;
        }
        if (column.size().y > 16) {
            const Vec3i middle(column.first.x, column.first.y + column.size().y / 2,
                               column.first.z);
            const std::optional<int> upper = ground_in({middle, column.last});
            return upper ? upper : ground_in({column.first, middle - Vec3i(0, 1, 0)});
        }
        const Scratch<Cells> cells;
        previous_->generate({column.first, column.size()}, *cells);
        for (int y = column.size().y; y > 0; --y) {
            if (cells->ids[y - 1] != 0) {
                return column.first.y + y;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] bool accepts(const Vec3i& site) const {
        if (pass_.on_ground) {
            const Scratch<Cells> cells;
            previous_->generate({site - Vec3i(0, 1, 0), {1, 2, 1}}, *cells);
            if (cells->ids[1] != 0 ||
                (!pass_.on.empty() &&
                 !pass_.on.contains(static_cast<std::uint16_t>(cells->ids[0])))) {
                return false;
            }
        }
        VoxelBuffer value(Vec3i(1));
        if (const Vec3 point(site); condition_) {
            graph::evaluate_points(*condition_, {&point, 1}, value);
        }
        return value.sdf[0] > 0;
    }

    Pointer previous_;
    StructurePass pass_;  ///< With each structure in all its rotations.
    std::optional<graph::Program> condition_;
    std::uint64_t seed_;
    std::vector<float> weight_sums_;
    VoxelRange reach_;  ///< Of any structure, from its site.
    Interval ids_ = Interval::empty();
    mutable RecentCache<std::pair<int, int>, std::optional<int>> heights_{1 << 16};
};

Result<> check(const Structure& structure) {
    const Vec3i size = structure.size;
    if (size != glm::clamp(size, 1, Structure::max_size) ||
        std::ssize(structure.blocks) != size.x * size.y * size.z) {
        return fail("it must be 1 to ", Structure::max_size,
                    " blocks a side, with an id for each; correct its size");
    }
    if (structure.anchor !=
            glm::clamp(structure.anchor, -Structure::max_size, Structure::max_size) ||
        !(structure.weight > 0 && structure.weight < 1e30F)) {
        return fail("its anchor must be within ", Structure::max_size,
                    " blocks, and its weight above 0; correct them");
    }
    return {};
}

/// The graph with its CustomOutput as its distance.
Result<graph::Program> compile_condition(Graph graph, graph::CompileSettings settings) {
    const auto is_output = [](const Node& node) { return same_name(node.type, "CustomOutput"); };
    if (std::count_if(graph.nodes.begin(), graph.nodes.end(), is_output) != 1) {
        return fail("a condition needs one CustomOutput node; give it just one");
    }
    Node& output = *std::find_if(graph.nodes.begin(), graph.nodes.end(), is_output);
    output = {output.name,
              "OutputSDF",
              {{"sdf", output.inputs.empty() ? Argument(0) : output.inputs[0].argument}}};
    settings.role = graph::Role::generator;
    KARST_ASSIGN(graph::Compiled compiled, graph::compile(graph, std::move(settings)));
    return std::move(compiled.program);
}

}  // namespace

Result<Stage::Pointer> make_structure_stage(Stage::Pointer previous, const StructurePass& pass,
                                            const graph::CompileSettings& settings) {
    if (pass.structures.empty()) {
        return fail("it has no structures; add one");
    }
    for (std::size_t i = 0; i < pass.structures.size(); ++i) {
        KARST_TRY(within(concat("structure ", i + 1), check(pass.structures[i])));
    }
    if (pass.spacing < 1 || pass.spacing > max_coordinate ||
        !(pass.chance >= 0 && pass.chance <= 1) ||
        !is_in_world({{0, pass.min_y, 0}, {0, pass.max_y, 0}})) {
        return fail(
            "its spacing must be 1 or more, its chance from 0 to 1, and min_y at most max_y; "
            "correct them");
    }
    std::optional<graph::Program> condition;
    if (pass.condition) {
        KARST_ASSIGN(condition,
                     within("\"condition\"", compile_condition(*pass.condition, settings)));
    }
    return std::make_shared<StructureStage>(std::move(previous), pass, std::move(condition),
                                            settings.environment.seed);
}

}  // namespace karst::generators
