// The files of shaders/, which are built into the program.
#pragma once

#include <string_view>

namespace karst::viewer {

/// For a name that no file has, a line that stops the shader's compiler.
[[nodiscard]] std::string_view shader_file(std::string_view name);

}  // namespace karst::viewer
