#include "core/src/fail.hpp"
#include "core/src/hashing.hpp"
#include "core/src/scratch.hpp"
#include "generators/src/passes/neighbourhood.hpp"
#include "graph/src/run/block_evaluator.hpp"
#include "graph/src/run/point_evaluator.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst::generators {
namespace {

class GraphStage final : public Stage {
public:
    GraphStage(Pointer previous, graph::Program program)
        : previous_(std::move(previous)),
          program_(std::move(program)),
          reach_(reach_of(program_)) {}

    void generate(const BlockRequest& block, Cells& out) const override {
        const Vec3i corner = -in_cells(reach_.first, block.lod);
        const Scratch<Cells> before;
        previous_->generate(with_reach(block, reach_), *before);

        Neighbourhood neighbourhood(*before);
        const Scratch<VoxelBuffer> own;
        const bool makes_tiles = program_.outputs().channels().sdf;
        graph::evaluate_block(
            program_,
            {block.origin, block.size, block.lod, Detail::exact, {makes_tiles, !makes_tiles}},
            planes_, *own, &neighbourhood);
        if (makes_tiles) {
            merge(own->sdf, graph::air_tile, *before, corner, block, out);
        } else {
            merge(own->type, static_cast<std::uint16_t>(graph::air_block), *before, corner, block,
                  out);
        }
    }

    [[nodiscard]] Interval bounds(const Box& box, int lod) const override {
        const double step = 1 << lod;
        const Interval before =
            previous_->bounds({box.min + Vec3d(in_cells(reach_.first, lod)) * step,
                               box.max + Vec3d(in_cells(reach_.last, lod)) * step},
                              lod);
        KnownIds known(before);
        const Interval own = graph::bound_type(program_, box, &known);
        Interval ids = own.min <= 0 ? before : Interval::empty();
        if (own.max > 0 && own.min < graph::air_block) {
            ids = ids.joined({std::max(own.min, 1.0F), std::min(own.max, graph::air_block - 1)});
        }
        return own.max >= graph::air_block ? ids.joined({0, 0}) : ids;
    }

    [[nodiscard]] VoxelRange padding() const override {
        const VoxelRange earlier = previous_->padding();
        return {earlier.first + reach_.first, earlier.last + reach_.last};
    }

    [[nodiscard]] std::uint64_t formula_hash() const override {
        return hash_of(previous_->formula_hash(), graph::hash_formulas(program_));
    }

private:
    /// `corner` is where the block starts in `before`.
    template <class T>
    static void merge(const Channel<T>& own, T air, const Cells& before, const Vec3i& corner,
                      const BlockRequest& block, Cells& out) {
        const auto merged = [air](T id, std::int32_t kept) {
            return id == 0 ? kept : id == air ? 0 : static_cast<std::int32_t>(id);
        };
        out.reset(block, merged(own[0], before.ids[0]));
        if (own.is_uniform() && (before.ids.is_uniform() || own[0] != 0)) {
            return;
        }
        const std::span<std::int32_t> ids = out.ids.overwrite();
        for (const Vec3i& start : VoxelRange::of_size(block.size).rows()) {
            const std::size_t to = out.index(start);
            const std::size_t from = before.index(start + corner);
            for (int x = 0; x < block.size.x; ++x) {
                ids[to + x] = merged(own[to + x], before.ids[from + x]);
            }
        }
    }

    Pointer previous_;
    graph::Program program_;
    mutable graph::PlaneCache planes_;
    VoxelRange reach_;
};

}  // namespace

Result<Stage::Pointer> make_graph_stage(Stage::Pointer previous, const Graph& graph,
                                        const graph::CompileSettings& settings) {
    KARST_ASSIGN(graph::Compiled compiled, graph::compile(graph, settings));
    Stage::Pointer stage =
        std::make_shared<GraphStage>(std::move(previous), std::move(compiled.program));
    const Vec3i padding = glm::max(-stage->padding().first, stage->padding().last);
    const int widest = std::max({padding.x, padding.y, padding.z});
    const int limit = settings.role == graph::Role::tiles ? max_tile_padding : max_pass_padding;
    if (widest > limit) {
        return within(graph.name, Result<Stage::Pointer>(fail(
                                      "with the passes before it, its queries need a padding of ",
                                      widest, ", and the limit is ", limit,
                                      "; shorten their offsets, ranges or distances")));
    }
    return stage;
}

}  // namespace karst::generators
