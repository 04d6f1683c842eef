// A parameter's value as a person types it, on a command line or in a game's console.
#pragma once

#include <string_view>

#include "karst/formats/world_file.hpp"

namespace karst {

/// What Graph::set_parameter() takes for a parameter of this type.
///
///     a number                    2.5
///     a row of numbers            1,0,0 or [1, 0, 0]. A colour may leave out its alpha
///     a curve or a table          JSON as in a graph, or the path of a file that holds that
///     an image or a mesh          the path of its file, or JSON as in a graph
///
/// Paths are those of `files`. What a file could not give exactly is added to `warnings`.
[[nodiscard]] Result<Argument> read_parameter_value(std::string_view text, PinType type,
                                                    std::vector<std::string>& warnings,
                                                    const FileSource& files = {});

/// Reads the text for the parameter at `path`, and sets that in the world's graph, or in each pass
/// that has it. Warnings go to the world's own. If it fails, nothing changes.
[[nodiscard]] Result<> set_parameter_from_text(World& world, std::string_view path,
                                               std::string_view text, const FileSource& files = {});

}  // namespace karst
