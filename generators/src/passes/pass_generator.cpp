#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "generators/src/lazy_hash.hpp"
#include "generators/src/passes/stage.hpp"
#include "karst/core/chunk_key.hpp"

namespace karst {
namespace {

using generators::Cells;
using generators::make_stages;
using generators::Stage;

class PassGenerator final : public Generator {
public:
    explicit PassGenerator(Stage::Pointer last) : last_(std::move(last)) {}

    [[nodiscard]] ChannelSet channels() const override { return {.type = true}; }
    [[nodiscard]] bool adapts_to_lod() const override { return true; }
    [[nodiscard]] std::optional<std::uint64_t> formula_hash() const override {
        return formula_hash_.get([this] { return last_->formula_hash(); });
    }
    [[nodiscard]] Interval type_bounds(const Box& box, int lod) const override {
        const StandardFloats standard_floats;
        return last_->bounds(box, lod);
    }

    void generate(const BlockRequest& block, VoxelBuffer& out) const override {
        const StandardFloats standard_floats;
        out.reset(block.size);
        if (out.voxel_count() == 0) {
            return;
        }
        const Scratch<Cells> cells;
        last_->generate(block, *cells);
        out.type.fill(static_cast<std::uint16_t>(cells->ids[0]));
        if (const std::span<const std::int32_t> ids = cells->ids.array(); !ids.empty()) {
            std::copy(ids.begin(), ids.end(), out.type.overwrite().begin());
        }
    }

    /// A point needs its surroundings, so points that are close share a small block.
    void sample(std::span<const Vec3> points, VoxelBuffer& out) const override {
        const StandardFloats standard_floats;
        constexpr int shift = 3;
        std::map<ChunkKey, std::vector<std::size_t>> by_block;
        const auto cell_of = [&](std::size_t i) { return Vec3i(glm::floor(points[i])); };
        for (std::size_t i = 0; i < points.size(); ++i) {
            by_block[{cell_of(i) >> shift}].push_back(i);
        }
        const Scratch<Cells> cells;
        for (const auto& [key, members] : by_block) {
            VoxelRange range;
            for (const std::size_t i : members) {
                range = range | VoxelRange{cell_of(i), cell_of(i)};
            }
            last_->generate({range.first, range.size()}, *cells);
            for (const std::size_t i : members) {
                out.type.edit()[i] =
                    static_cast<std::uint16_t>(cells->ids[cells->index(cell_of(i) - range.first)]);
            }
        }
    }

private:
    Stage::Pointer last_;
    generators::LazyHash formula_hash_;
};

}  // namespace

Result<Stage::Pointer> generators::make_stages(const std::vector<Pass>& passes,
                                               const graph::CompileSettings& settings) {
    constexpr std::size_t most_passes = 64;
    if (passes.empty() || passes.size() > most_passes) {
        return fail("there are ", passes.size(), " passes; give 1 to ", most_passes);
    }
    Stage::Pointer stage = std::make_shared<Stage>();
    ParameterValues unused = settings.parameters;
    std::vector<std::string_view> names;
    for (std::size_t i = 0; i < passes.size(); ++i) {
        const auto* const structures = std::get_if<StructurePass>(&passes[i]);
        const Graph* const graph = structures == nullptr   ? &std::get<Graph>(passes[i])
                                   : structures->condition ? &*structures->condition
                                                           : nullptr;
        graph::CompileSettings own = settings;
        std::erase_if(own.parameters, [&](const auto& parameter) {
            const std::string_view head =
                std::string_view(parameter.first).substr(0, parameter.first.find('/'));
            const auto has_name = [&](const auto& item) { return same_name(item.name, head); };
            const bool is_own =
                graph != nullptr &&
                (head == parameter.first
                     ? std::any_of(graph->parameters.begin(), graph->parameters.end(), has_name)
                     : std::any_of(graph->nodes.begin(), graph->nodes.end(), has_name));
            unused.erase(is_own ? parameter.first : "");
            return !is_own;
        });
        for (std::size_t known = 0; graph != nullptr && known < graph->parameters.size(); ++known) {
            names.emplace_back(graph->parameters[known].name);
        }
        KARST_ASSIGN(stage,
                     within(concat("pass ", i + 1),
                            structures != nullptr ? make_structure_stage(stage, *structures, own)
                                                  : make_graph_stage(stage, *graph, own)));
    }
    if (!unused.empty()) {
        return fail("no pass has the parameter ", quote(unused.begin()->first), "; ",
                    suggest(unused.begin()->first, names));
    }
    return stage;
}

Result<std::shared_ptr<const Generator>> make_pass_generator(const std::vector<Pass>& passes,
                                                             const ParameterValues& parameters,
                                                             const EvaluationOptions& options,
                                                             const GraphEnvironment& environment) {
    return public_call([&]() -> Result<std::shared_ptr<const Generator>> {
        KARST_ASSIGN(Stage::Pointer last,
                     make_stages(passes, {parameters, options, environment, graph::Role::pass}));
        return std::make_shared<PassGenerator>(std::move(last));
    });
}

struct TileGenerator::State {
    Stage::Pointer last;
};

Result<TileGenerator> TileGenerator::create(const std::vector<Graph>& passes,
                                            const ParameterValues& parameters,
                                            const EvaluationOptions& options,
                                            const GraphEnvironment& environment) {
    return public_call([&]() -> Result<TileGenerator> {
        KARST_ASSIGN(Stage::Pointer last,
                     make_stages({passes.begin(), passes.end()},
                                 {parameters, options, environment, graph::Role::tiles}));
        TileGenerator generator;
        generator.state_ = std::make_shared<State>(State{std::move(last)});
        return generator;
    });
}

Result<std::vector<std::int32_t>> TileGenerator::generate(const glm::ivec2& origin,
                                                          const glm::ivec2& size) const {
    return public_call([&]() -> Result<std::vector<std::int32_t>> {
        constexpr int widest = 8192;
        if (size != glm::clamp(size, 1, widest) ||
            !is_in_world({Vec3d(origin, 0), Vec3d(origin, 0)})) {
            return fail("cannot make ", size.x, " by ", size.y, " tiles at ", origin.x, ',',
                        origin.y, "; use 1 to ", widest, " a side, within ", max_coordinate,
                        " of the origin");
        }
        Cells cells;
        state_->last->generate({{origin, 0}, {size, 1}}, cells);
        const std::span<const std::int32_t> ids = cells.ids.edit();
        return std::vector(ids.begin(), ids.end());
    });
}

}  // namespace karst
