// What a graph may know about the program that runs it.
#pragma once

#include <cstdint>

namespace karst {

/// These are constants to the compiler, so a branch that they rule out costs nothing.
struct GraphEnvironment {
    std::int32_t seed = 0;  ///< For GetSeed.
    bool is_server = false;
    bool is_editor = false;
    bool has_collision = false;
};

}  // namespace karst
