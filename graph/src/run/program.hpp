// A compiled graph.
#pragma once

#include <memory>
#include <vector>

#include "graph/src/run/aligned_numbers.hpp"
#include "graph/src/tape/tape.hpp"
#include "karst/core/channel_set.hpp"
#include "karst/graph/evaluation_options.hpp"

namespace karst::graph {

/// The values that become voxels. They are finite, and all but `sdf` are within their legal range.
struct Outputs {
    struct Layer {
        std::uint8_t material = 0;
        ValueId weight = no_value;
    };

    ValueId sdf = no_value;
    ValueId type = no_value;
    ValueId material = no_value;  ///< One material a voxel; or else there may be layers.
    std::vector<Layer> layers;    ///< In order of material.
    std::vector<ValueId> values;  ///< For a program that gives something other than voxels.

    [[nodiscard]] ChannelSet channels() const {
        return {sdf != no_value, type != no_value, material != no_value || !layers.empty()};
    }

    /// Replaces `roots` with the values behind some of the channels.
    void collect(ChannelSet wanted, std::vector<ValueId>& roots) const;

    /// Follows the values to their places after schedule().
    void renumber(std::span<const ValueId> new_ids);
};

/// A finished tape with what running it needs. Immutable, so threads can share it.
class Program {
public:
    struct Constant {
        ValueId id = no_value;
        Operand vector;
    };

    /// A tape in double precision must have been through place_doubles().
    Program(Tape tape, Outputs outputs, const EvaluationOptions& options);

    [[nodiscard]] const Tape& tape() const { return tape_; }
    [[nodiscard]] const Outputs& outputs() const { return outputs_; }
    [[nodiscard]] const EvaluationOptions& options() const { return options_; }
    template <class Number>
    [[nodiscard]] const Kernels<Number>& kernels() const {
        return *std::get<const Kernels<Number>*>(kernels_);
    }
    [[nodiscard]] const OpKernels& kernels_for(const Instruction& instruction) const {
        return (instruction.precision == Precision::doubles ? kernels<double>().ops
                                                            : kernels<float>().ops)[instruction.op];
    }
    [[nodiscard]] const OutputKernels& output_kernels() const { return *output_kernels_; }

    /// Whether x, y and z are doubles.
    [[nodiscard]] bool has_doubles() const { return tape_.precision == Precision::doubles; }

    /// Every instruction that computes something, in order.
    [[nodiscard]] std::span<const ValueId> steps() const { return steps_; }

    /// The steps that the distance needs.
    [[nodiscard]] std::span<const ValueId> sdf_steps() const { return sdf_steps_; }

    [[nodiscard]] std::span<const Constant> constants() const { return constants_; }

private:
    Tape tape_;
    Outputs outputs_;
    EvaluationOptions options_;
    std::tuple<const Kernels<float>*, const Kernels<double>*> kernels_;
    const OutputKernels* output_kernels_;
    std::vector<ValueId> steps_;
    std::vector<ValueId> sdf_steps_;
    std::vector<Constant> constants_;
    AlignedStorage constant_vectors_;
};

}  // namespace karst::graph
