// The resources of the new scene: those that it gains, and those that it loses.
#pragma once

#include "formats/src/godot/port/porting.hpp"

namespace karst::formats::godot {

/// What the functions return are references in Godot's syntax, such as `SubResource("karst_2")`.
class PortedResources {
public:
    explicit PortedResources(Porting& porting);

    /// A script of the addon, such as "nodes/karst_viewer.gd".
    std::string addon_script(std::string_view name);

    /// A new resource of one of the addon's classes.
    std::string add(std::string_view script, const NewProperties& properties);

    /// Makes what a reference in any file means usable in the new scene. A resource inside another
    /// file is copied, since that file would not open. Of godot_voxel's own resources, a script
    /// generator and a mesh SDF are converted, and the others are errors.
    [[nodiscard]] Result<std::string> carry(const File& file, const Value& reference);

    /// Call it when the nodes are converted. It removes all of godot_voxel's resources, with a
    /// warning if a property still names one, and then those that have lost their last user.
    void remove_unused();

private:
    using Key = std::pair<std::string, std::string>;  ///< A section's tag and id.

    std::string new_id();
    std::string external(std::string_view type, const std::string& path, const std::string& uid);
    std::string inner(std::string_view type, const NewProperties& properties);

    Result<std::string> carry_anew(const File& file, const Value& reference, const Section& named);
    Result<std::string> carry_within(const File& file, std::string value);
    Result<std::string> copy(const Resource& resource, std::string_view type);
    Result<std::string> convert_mesh_sdf(const Resource& resource);

    void free_of_voxel_resources(const Section& section);

    Porting& porting_;
    std::set<std::string> ids_;
    std::map<std::string, std::string> externals_;  ///< By path.
    std::map<const Section*, Result<std::string>> carried_;
    std::size_t depth_ = 0;
};

}  // namespace karst::formats::godot
