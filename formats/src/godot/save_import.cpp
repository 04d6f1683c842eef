#include <charconv>
#include <random>

#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/save_blocks.hpp"
#include "karst/formats/godot_save.hpp"
#include "karst/streaming/save.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "world/src/edit_layer.hpp"
#include "world/src/patch_builder.hpp"

namespace karst {
namespace {

namespace fs = std::filesystem;
using formats::to_text;
using formats::godot::SavedBlock;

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

/// Only LOD 0 is read; Karst derives the others.
Result<Regions> find_regions(const fs::path& source) {
    std::error_code problem;
    if (!fs::exists(source / "meta.vxrm", problem)) {
        return fail(ErrorCode::not_found, to_text(source),
                    ": it has no meta.vxrm; give the folder of a VoxelStreamRegionFiles");
    }
    const fs::path folder = source / "regions" / "lod0";
    const Result<std::vector<std::string>> names = system_folder(folder)->list();
    if (!names && names.error().code != ErrorCode::not_found) {
        return fail(names.error().code, to_text(folder), ": cannot read it (",
                    names.error().message, "); check the path");
    }
    Regions regions;
    for (const std::string& name : names.value_or(std::vector<std::string>())) {
        const fs::path file = folder / name;
        if (const std::optional<Vec3i> index = region_named(name)) {
            regions[file] = *index;
        } else if (formats::extension_of(file) == ".vxr") {
            return fail(to_text(file), ": a region is named r.X.Y.Z.vxr; rename or remove it");
        }
    }
    if (regions.empty()) {
        return fail(ErrorCode::not_found, to_text(source),
                    ": regions/lod0 holds no region files, so there is nothing to import");
    }
    return regions;
}

Result<> for_each_block_in(const fs::path& path,
                           const std::function<Result<>(const SavedBlock&)>& visit) {
    KARST_ASSIGN(const std::string bytes, formats::read_file(path));
    return within(to_text(path), formats::godot::for_each_block(bytes, visit));
}

/// Every block has every channel. Those that are the same all over the save were not in use, and
/// must not override what the generator gives.
Result<ChannelSet> find_channels(const Regions& regions, ImportedSave& report) {
    std::array<std::optional<std::uint64_t>, SavedBlock::channel_count> first;
    std::array<bool, SavedBlock::channel_count> varies{};
    bool has_metadata = false;
    for (const auto& [path, index] : regions) {
        KARST_TRY(for_each_block_in(path, [&](const SavedBlock& block) -> Result<> {
            for (std::size_t i = 0; i < varies.size(); ++i) {
                first[i] = first[i].value_or(block.channels[i][0]);
                varies[i] = varies[i] || !block.channels[i].is_uniform() ||
                            block.channels[i][0] != first[i];
            }
            has_metadata = has_metadata || block.has_metadata;
            return {};
        }));
    }
    if (has_metadata) {
        report.warnings.emplace_back("the blocks' metadata holds Godot values, and is left out");
    }
    if (varies[SavedBlock::data + 1] || varies[SavedBlock::data + 2]) {
        report.warnings.emplace_back("of the three channels for user data, only the first is kept");
    }
    const bool has_types = varies[SavedBlock::type] || first[SavedBlock::type].value_or(0) != 0;
    return ChannelSet{varies[SavedBlock::sdf] || !has_types, has_types,
                      varies[SavedBlock::indices] || varies[SavedBlock::weights],
                      varies[SavedBlock::color], varies[SavedBlock::data]};
}

/// A commit for each region keeps the memory level.
Result<> convert(const Regions& regions, const fs::path& target, ImportedSave& report) {
    KARST_ASSIGN(const ChannelSet channels, find_channels(regions, report));
    KARST_ASSIGN(const std::shared_ptr<Store> store, open_save(target));
    const auto builder = std::make_unique<world::PatchBuilder>();
    for (const auto& region : regions) {
        const auto layer = std::make_shared<world::EditLayer>(store);
        KARST_TRY(for_each_block_in(region.first, [&](const SavedBlock& block) -> Result<> {
            const Vec3d corner =
                (Vec3d(region.second) * Vec3d(block.region_size) + Vec3d(block.place)) *
                Vec3d(block.size);
            if (!is_in_world({corner, corner})) {
                return fail("it lies more than ", max_coordinate, " voxels out; remove it");
            }
            const VoxelBuffer voxels = block.to_voxels();
            const VoxelRange range = VoxelRange::of_size(voxels.size()).moved(corner);
            streaming::Patches patches;
            builder->add({voxels, voxels, range.first, range, channels, channels,
                          [](const Vec3i& /*voxel*/) { return true; }},
                         default_simd_level(), patches);
            ++report.blocks;
            KARST_TRY(layer->apply(patches));
            return {};
        }));
        KARST_TRY(store->commit(streaming::to_records(layer->unsaved())));
    }
    return {};
}

}  // namespace

Result<ImportedSave> import_godot_save(const fs::path& source, const fs::path& target) {
    return public_call([&]() -> Result<ImportedSave> {
        KARST_ASSIGN(const Regions regions, find_regions(source));
        if (fs::exists(target) && !(fs::is_directory(target) && fs::is_empty(target))) {
            return fail(to_text(target), ": it exists already; name a new or an empty folder");
        }
        const fs::path whole =
            formats::identity_of(fs::absolute(target) / "manifest").parent_path();
        const fs::path partial = fs::path(whole) += concat('.', std::random_device()(), ".partial");
        ImportedSave report;
        if (const Result<> converted =
                without_exceptions([&] { return convert(regions, partial, report); });
            !converted) {
            fs::remove_all(partial);
            return tl::unexpected(converted.error());
        }
        fs::rename(partial, whole);
        KARST_TRY(within(to_text(target), system_folder(whole.parent_path())->sync()));
        return report;
    });
}

}  // namespace karst
