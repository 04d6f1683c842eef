// From a tape to GLSL statements.
#pragma once

#include "glsl/src/library.hpp"
#include "glsl/src/lowered_graph.hpp"

namespace karst::glsl {

struct Statement {
    std::string code;   ///< It declares one variable, as in "float v7 = position.y - v6;".
    std::string place;  ///< The node that it comes from. This is users' text.
};

/// All its names start with default_prefix.
struct WrittenTape {
    Library library;
    std::string functions;  ///< Of its noises and warps. They call the library.
    std::vector<Statement> statements;
    std::vector<std::string> results;  ///< An expression for each output.
};

/// The statements read `position`, karst_graph_lod, and for a parameter on the tape the expression
/// that `uniforms` has under its name. Fails, naming the node, on what a shader cannot run.
[[nodiscard]] Result<WrittenTape> write_tape(const LoweredGraph& graph,
                                             const std::map<std::string, std::string>& uniforms);

}  // namespace karst::glsl
