#include <random>

#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/save/metadata.hpp"
#include "formats/src/godot/save/saved_world.hpp"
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
using formats::godot::SavedWorld;

Result<SavedWorld> open_saved_world(const fs::path& source) {
    return os::kind_of(source) == os::PathKind::file ? formats::godot::open_database(source)
                                                     : formats::godot::open_region_files(source);
}

/// Every block has every channel. Those that are the same all over the save were not in use, and
/// must not override what the generator gives.
Result<ChannelSet> find_channels(const SavedWorld& saved, ImportedSave& report) {
    std::array<std::optional<std::uint64_t>, SavedBlock::channel_count> first;
    std::array<bool, SavedBlock::channel_count> varies{};
    for (const auto& part : saved.parts) {
        KARST_TRY(part([&](const SavedBlock& block, const Vec3d& /*corner*/) -> Result<> {
            for (std::size_t i = 0; i < varies.size(); ++i) {
                first[i] = first[i].value_or(block.channels[i][0]);
                varies[i] = varies[i] || !block.channels[i].is_uniform() ||
                            block.channels[i][0] != first[i];
            }
            return {};
        }));
    }
    if (varies[SavedBlock::data + 1] || varies[SavedBlock::data + 2]) {
        report.warnings.emplace_back("of the three channels for user data, only the first is kept");
    }
    const bool has_types = varies[SavedBlock::type] || first[SavedBlock::type].value_or(0) != 0;
    return ChannelSet{varies[SavedBlock::sdf] || !has_types, has_types,
                      varies[SavedBlock::indices] || varies[SavedBlock::weights],
                      varies[SavedBlock::color], varies[SavedBlock::data]};
}

/// Returns whether each item could be put with its own voxel.
bool add_attachments(const SavedBlock& block, const VoxelRange& range,
                     streaming::Patches& patches) {
    formats::godot::Metadata metadata = formats::godot::split_metadata(block);
    const auto side = static_cast<std::size_t>(block.size);
    for (auto& [index, bytes] : metadata.attachments) {
        const Vec3i voxel =
            range.first + Vec3i(index % side, index / side / side, index / side % side);
        patches[{voxel >> streaming::block_shift, 0}].attachments[streaming::voxel_number(voxel)] =
            std::move(bytes);
    }
    return metadata.is_split;
}

/// A commit for each part keeps the memory level.
Result<> convert(const SavedWorld& saved, const std::shared_ptr<Store>& store,
                 ImportedSave& report) {
    if (saved.has_instances) {
        report.warnings.emplace_back(
            "its saved instances are left out, since Karst scatters its own");
    }
    KARST_ASSIGN(const ChannelSet channels, find_channels(saved, report));
    const auto builder = std::make_unique<world::PatchBuilder>();
    std::size_t unsplit_blocks = 0;
    for (const auto& part : saved.parts) {
        const auto layer = std::make_shared<world::EditLayer>(store);
        KARST_TRY(part([&](const SavedBlock& block, const Vec3d& corner) -> Result<> {
            if (!is_in_world({corner, corner})) {
                return fail("it lies more than ", max_coordinate, " voxels out; remove it");
            }
            const VoxelBuffer voxels = block.to_voxels();
            const VoxelRange range = VoxelRange::of_size(voxels.size()).moved(corner);
            streaming::Patches patches;
            builder->add({voxels, voxels, range.first, range, channels, channels,
                          [](const Vec3i& /*voxel*/) { return true; }, modifiers::Writing::ground},
                         default_simd_level(), patches);
            unsplit_blocks += add_attachments(block, range, patches) ? 0 : 1;
            ++report.blocks;
            KARST_TRY(layer->apply(patches));
            return {};
        }));
        KARST_TRY(store->commit(streaming::to_records(layer->unsaved())));
    }
    if (unsplit_blocks > 0) {
        report.warnings.push_back(concat("the metadata of ", unsplit_blocks,
                                         " blocks has an item of the game's own type; its "
                                         "attachment also holds the items after it"));
    }
    return {};
}

bool is_empty_folder(const fs::path& path) {
    const Result<std::vector<std::string>> names = os::list_folder(path);
    return names && names->empty();
}

/// As far as it can. A save's folder holds only files.
void remove_save(const fs::path& folder) {
    for (const std::string& name : os::list_folder(folder).value_or(std::vector<std::string>())) {
        std::ignore = os::remove_file(folder / name);
    }
    std::ignore = os::remove_empty_folder(folder);
}

Result<> convert_to_folder(const SavedWorld& saved, const fs::path& target, ImportedSave& report) {
    KARST_ASSIGN(const std::shared_ptr<Store> store, open_save(target));
    return convert(saved, store, report);
}

}  // namespace

bool is_godot_save(const fs::path& path) {
    using formats::godot::sqlite_mark;
    return os::kind_of(path) == os::PathKind::file
               ? formats::read_start(path, sqlite_mark.size()) == sqlite_mark
               : os::exists(path / "meta.vxrm");
}

Result<ImportedSave> import_godot_save_to_store(const fs::path& source,
                                                const std::shared_ptr<Store>& target) {
    return public_call([&]() -> Result<ImportedSave> {
        if (target == nullptr) {
            return fail("the store is a null pointer; pass one, such as make_memory_store()");
        }
        KARST_ASSIGN(const SavedWorld saved, open_saved_world(source));
        ImportedSave report;
        KARST_TRY(convert(saved, target, report));
        return report;
    });
}

Result<ImportedSave> import_godot_save(const fs::path& source, const fs::path& target) {
    return public_call([&]() -> Result<ImportedSave> {
        KARST_ASSIGN(const SavedWorld saved, open_saved_world(source));
        if (os::exists(target) && !is_empty_folder(target)) {
            return fail(to_text(target), ": it exists already; name a new or an empty folder");
        }
        const fs::path whole =
            formats::identity_of(os::absolute_path(target) / "manifest").parent_path();
        const fs::path partial = fs::path(whole) += concat('.', std::random_device()(), ".partial");
        ImportedSave report;
        if (const Result<> converted =
                without_exceptions([&] { return convert_to_folder(saved, partial, report); });
            !converted) {
            remove_save(partial);
            return tl::unexpected(converted.error());
        }
        if (const Result<> renamed = os::rename_path(partial, whole); !renamed) {
            remove_save(partial);
            return fail(renamed.error().code, to_text(target), ": cannot write it (",
                        renamed.error().message, "); check that the folder above is writable");
        }
        KARST_TRY(within(to_text(target), system_folder(whole.parent_path())->sync()));
        return report;
    });
}

}  // namespace karst
