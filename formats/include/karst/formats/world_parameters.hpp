// Parameters of any type, in a world that has been loaded.
#pragma once

#include "karst/formats/world_file.hpp"

namespace karst {

/// Graph::set_parameter() on the world's graph, or on each of its passes that has the parameter.
/// If it fails, nothing changes. set_up_world() then compiles the world with the new value.
[[nodiscard]] Result<> set_parameter(World& world, std::string_view path, const Argument& value);

}  // namespace karst
