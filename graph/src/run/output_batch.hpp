// From the floats that a tape computes to voxels.
#pragma once

#include <array>
#include <vector>

#include "graph/src/run/machine.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst::graph {

/// The outputs of one batch, each in its channel's type. Channels not asked for are left alone.
class OutputBatch {
public:
    void read(const Program& program, const Machine& machine, ChannelSet channels,
              std::size_t count);

    [[nodiscard]] const float* sdf() const { return sdf_; }
    [[nodiscard]] const std::uint16_t* types() const { return types_.data(); }
    [[nodiscard]] const MaterialBlend* materials() const { return materials_.data(); }

private:
    const float* sdf_ = nullptr;
    alignas(vector_bytes) std::array<float, max_batch> constant_sdf_{};
    std::array<std::uint16_t, max_batch> types_{};
    std::array<MaterialBlend, max_batch> materials_{};
    std::vector<MaterialLayer> layers_;
};

}  // namespace karst::graph
