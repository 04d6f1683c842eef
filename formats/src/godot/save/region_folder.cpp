#include <charconv>
#include <map>

#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/save/saved_world.hpp"

namespace karst::formats::godot {
namespace {

namespace fs = std::filesystem;

using Regions = std::map<fs::path, Vec3i>;

/// From a name such as "r.-1.0.2.vxr".
std::optional<Vec3i> region_named(const std::string& name) {
    Vec3i index(0);
    const char* at = name.data() + 1;
    for (int axis = 0; axis < 3; ++axis) {
        if (*at != '.') {
            return std::nullopt;
        }
        at = std::from_chars(at + 1, name.data() + name.size(), index[axis]).ptr;
    }
    return name == concat("r.", index.x, '.', index.y, '.', index.z, ".vxr") ? std::optional(index)
                                                                             : std::nullopt;
}

Result<Regions> find_regions(const fs::path& source) {
    if (!os::exists(source / "meta.vxrm")) {
        return fail(ErrorCode::not_found, to_text(source),
                    ": it has no meta.vxrm; give the folder of a VoxelStreamRegionFiles");
    }
    const fs::path folder = source / "regions" / "lod0";
    const Result<std::vector<std::string>> names = os::list_folder(folder);
    if (!names && names.error().code != ErrorCode::not_found) {
        return fail(names.error().code, to_text(folder), ": cannot read it (",
                    names.error().message, "); check the path");
    }
    Regions regions;
    for (const std::string& name : names.value_or(std::vector<std::string>())) {
        const fs::path file = folder / from_text(name);
        if (const std::optional<Vec3i> index = region_named(name)) {
            regions[file] = *index;
        } else if (extension_of(file) == ".vxr") {
            return fail(to_text(file), ": a region is named r.X.Y.Z.vxr; rename or remove it");
        }
    }
    if (regions.empty()) {
        return fail(ErrorCode::not_found, to_text(source),
                    ": regions/lod0 holds no region files, so there is nothing to import");
    }
    return regions;
}

Result<> visit_region(const fs::path& path, const Vec3i& region, const SavedWorld::Visit& visit) {
    KARST_ASSIGN(const std::string bytes, read_file(path));
    return within(to_text(path), for_each_block(bytes, [&](const SavedBlock& block) {
                      const Vec3d index =
                          Vec3d(region) * Vec3d(block.region_size) + Vec3d(block.place);
                      return visit(block, index * Vec3d(block.size));
                  }));
}

}  // namespace

Result<SavedWorld> open_region_files(const fs::path& folder) {
    KARST_ASSIGN(const Regions regions, find_regions(folder));
    SavedWorld world;
    for (const auto& region : regions) {
        world.parts.emplace_back([region](const SavedWorld::Visit& visit) {
            return visit_region(region.first, region.second, visit);
        });
    }
    world.has_instances = os::exists(folder / "instances");
    return world;
}

}  // namespace karst::formats::godot
