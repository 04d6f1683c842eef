// One pass, with all those before it.
#pragma once

#include <memory>

#include "core/src/voxel_range.hpp"
#include "graph/src/compile/compiler.hpp"
#include "karst/generators/pass_generator.hpp"

namespace karst::generators {

/// The ids of a block, in the order of a VoxelBuffer.
struct Cells {
    BlockRequest block;
    Channel<std::int32_t> ids;

    void reset(const BlockRequest& request, std::int32_t id) {
        block = request;
        ids.reset(index({0, block.size.y, 0}), id);
    }
    [[nodiscard]] std::size_t index(const Vec3i& cell) const {
        return (static_cast<std::size_t>(cell.y) * block.size.z + cell.z) * block.size.x + cell.x;
    }
};

/// By itself, it is the air before the first pass. Immutable.
class Stage {
public:
    using Pointer = std::shared_ptr<const Stage>;

    virtual ~Stage() = default;

    virtual void generate(const BlockRequest& block, Cells& out) const { out.reset(block, 0); }

    /// Holds every id in the box, at this LOD and all finer ones.
    [[nodiscard]] virtual Interval bounds(const Box& /*box*/, int /*lod*/) const { return {0, 0}; }

    /// How far beyond a block the first pass is generated.
    [[nodiscard]] virtual VoxelRange padding() const { return {Vec3i(0), Vec3i(0)}; }

    /// Of all that its ids depend on. See graph::hash_formulas().
    [[nodiscard]] virtual std::uint64_t formula_hash() const { return 0; }
};

[[nodiscard]] Result<Stage::Pointer> make_graph_stage(Stage::Pointer previous, const Graph& graph,
                                                      const graph::CompileSettings& settings);

[[nodiscard]] Result<Stage::Pointer> make_structure_stage(Stage::Pointer previous,
                                                          const StructurePass& pass,
                                                          const graph::CompileSettings& settings);

/// The last of them. Each graph gets the parameters that it has; one that none has is an error.
[[nodiscard]] Result<Stage::Pointer> make_stages(const std::vector<Pass>& passes,
                                                 const graph::CompileSettings& settings);

}  // namespace karst::generators
