#include "graph/src/run/output_batch.hpp"

namespace karst::graph {
namespace {

template <class T, class Convert>
void convert(Operand from, std::size_t count, T* to, const Convert& to_voxel) {
    if (from.index_mask == 0) {
        std::fill_n(to, count, to_voxel(from[0]));
    } else {
        std::transform(from.at(0), from.at(count), to, to_voxel);
    }
}

}  // namespace

void OutputBatch::read(const Program& program, const Machine& machine, ChannelSet channels,
                       std::size_t count) {
    const Outputs& outputs = program.outputs();
    if (channels.sdf) {
        const Operand sdf = machine.values(outputs.sdf);
        sdf_ = sdf.at(0);
        if (sdf.index_mask == 0) {
            std::fill_n(constant_sdf_.begin(), count, sdf[0]);
            sdf_ = constant_sdf_.data();
        }
    }
    if (channels.type) {
        convert(machine.values(outputs.type), count, types_.data(),
                [](float type) { return static_cast<std::uint16_t>(type); });
    }
    if (channels.materials && outputs.layers.empty()) {
        convert(machine.values(outputs.material), count, materials_.data(),
                [](float index) { return MaterialBlend::only(static_cast<std::uint8_t>(index)); });
    } else if (channels.materials) {
        layers_.clear();
        for (const Outputs::Layer& layer : outputs.layers) {
            const Operand weight = machine.values(layer.weight);
            const bool absent = weight.index_mask == 0 && weight[0] == 0;
            if (!absent || layers_.empty()) {
                layers_.push_back({layer.material, weight});
            }
        }
        program.output_kernels().blend_materials(layers_, count, materials_.data());
    }
}

}  // namespace karst::graph
