// What a GDScript or C# script says about godot_voxel.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace karst::formats::godot {

struct ClassUse {
    std::string name;
    std::vector<int> lines;  ///< From 1.
};

struct ScriptScan {
    /// The classes of godot_voxel that it names, in that order. Comments, text in quotes and
    /// node paths such as `$VoxelTerrain` do not count.
    std::vector<ClassUse> classes;
    /// The class that it extends, or empty if it names none.
    std::string base;
    /// The paths in quotes that end in .gd, .tscn or .tres.
    std::vector<std::string> files;
};

[[nodiscard]] ScriptScan scan_script(std::string_view code, bool is_csharp);

/// Such as "lines 3, 8: change VoxelTool to KarstTool".
[[nodiscard]] std::string advice_for(const ClassUse& use);

}  // namespace karst::formats::godot
