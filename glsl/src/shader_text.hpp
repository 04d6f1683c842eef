// Puts the function and the compute shader together.
#pragma once

#include "glsl/src/tape_writer.hpp"

namespace karst::glsl {

/// Fills in the two texts of `result` from its other members. The names of its uniforms start with
/// default_prefix, and get `prefix` here.
void write_shaders(const WrittenTape& tape, std::string_view graph_name, std::string_view prefix,
                   GlslGraph& result);

}  // namespace karst::glsl
