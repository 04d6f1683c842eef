// The settings behind the noises and warps of a tape.
#pragma once

#include <map>

#include "graph/src/compile/lowering.hpp"

namespace karst::glsl {

struct NoiseRecipes {
    std::map<const graph::Resource*, NoiseSettings> noises;
    std::map<const graph::Resource*, WarpSettings> warps;
};

/// A Noise does not tell its settings, so they are read again from the nodes that were lowered.
/// The pool has one resource for each distinct setting, which pairs the two up exactly.
[[nodiscard]] NoiseRecipes find_noise_recipes(graph::Lowering& lowering);

}  // namespace karst::glsl
