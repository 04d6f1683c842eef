#include "streaming/src/save/manifest.hpp"

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"

namespace karst::streaming {
namespace {

constexpr std::string_view magic = "KARSTSAV";
constexpr std::uint32_t save_version = 3;
/// A save that does not need version 3 is written in this one, which more releases can read.
constexpr std::uint32_t near_save_version = 2;

/// The magic, the version and the closing checksum are the same in every format, so that a later
/// one is never taken for damage.
std::optional<std::string_view> checked_body(std::string_view bytes) {
    if (!bytes.starts_with(magic) || bytes.size() < magic.size() + 8) {
        return std::nullopt;
    }
    const std::string_view body = bytes.substr(0, bytes.size() - 4);
    if (ByteReader(bytes.substr(body.size())).read<std::uint32_t>() != checksum_of(body)) {
        return std::nullopt;
    }
    return body.substr(magic.size());
}

/// Whether a region exists, and is within `reach` voxels of the origin.
bool is_possible(const ChunkKey& region, int reach) {
    if (region.lod > max_lod_count) {
        return false;
    }
    const int limit = (reach >> (9 + region.lod)) + 1;
    const auto [lowest, highest] = std::minmax({region.index.x, region.index.y, region.index.z});
    return lowest >= -limit && highest <= limit;
}

std::optional<Manifest> decode(ByteReader reader) {
    Manifest manifest{reader.read<std::uint64_t>(), reader.read<std::uint64_t>()};
    while (!reader.overran() && !reader.finished()) {
        const ChunkKey region{reader.read<Vec3i>(), reader.read<std::uint8_t>()};
        const RegionEntry entry{reader.read<std::uint64_t>(), reader.read<Extent>(),
                                reader.read<Extent>(), reader.read<std::array<std::uint8_t, 6>>()};
        if (!is_possible(region, outermost_voxel) ||
            !manifest.regions.emplace(region, entry).second) {
            return std::nullopt;
        }
    }
    return reader.finished() ? std::optional(std::move(manifest)) : std::nullopt;
}

}  // namespace

std::string Manifest::spare_file_name() const {
    return concat("spare.", spare_file, ".index");
}

std::string file_name_of(const ChunkKey& region, const RegionEntry& entry) {
    const Vec3i& at = region.index;
    return region.lod == max_lod_count ? concat("world.", entry.file, ".region")
                                       : concat("lod", region.lod, '_', at.x, '_', at.y, '_', at.z,
                                                '.', entry.file, ".region");
}

bool is_data_file(std::string_view name) {
    return (name.ends_with(".region") && (name.starts_with("lod") || name.starts_with("world."))) ||
           (name.ends_with(".index") && name.starts_with("spare."));
}

std::string encode(const Manifest& manifest) {
    std::string bytes(magic);
    const bool is_near =
        std::all_of(manifest.regions.begin(), manifest.regions.end(),
                    [](const auto& entry) { return is_possible(entry.first, 2 * max_coordinate); });
    append_bytes(bytes, is_near ? near_save_version : save_version, manifest.commit,
                 manifest.spare_file);
    for (const auto& [region, entry] : manifest.regions) {
        append_bytes(bytes, region.index, static_cast<std::uint8_t>(region.lod), entry.file,
                     entry.index, entry.spare_index, entry.hull);
    }
    append_bytes(bytes, checksum_of(bytes));
    return bytes;
}

Result<std::string> read_whole(Folder& folder, const std::string& name) {
    KARST_ASSIGN(const auto file, folder.open(name, Folder::Access::read));
    KARST_ASSIGN(const std::uint64_t size, file->size());
    return file->read(0, size);
}

Result<FoundManifest> read_manifest(Folder& folder) {
    KARST_ASSIGN(const std::vector<std::string> names, folder.list().map_error([](const Error&
                                                                                      error) {
        return Error{concat("cannot open it (", error.message, "); check the path"), error.code};
    }));
    const auto has = [&](std::string_view name) {
        return std::find(names.begin(), names.end(), name) != names.end();
    };
    const bool has_data = std::any_of(names.begin(), names.end(), is_data_file);
    FoundManifest found;
    for (const char* const name : manifest_names) {
        if (!has(name)) {
            // Both are written before any data is.
            if (has_data) {
                found.damaged.emplace_back(name);
            }
            continue;
        }
        // A file that cannot be read now may be sound, and newer than the spare.
        KARST_ASSIGN(const std::string bytes,
                     read_whole(folder, name).map_error([&](const Error& error) {
                         return Error{concat("cannot read ", name, " (", error.message,
                                             "); check the disk and the permissions"),
                                      error.code};
                     }));
        const std::optional<std::string_view> body = checked_body(bytes);
        ByteReader reader(body.value_or(""));
        // The formats differ only in their reach and their records, which each say their own.
        const auto version = reader.read<std::uint32_t>();
        if (body && (version == 0 || version > save_version)) {
            const ErrorCode code =
                version > save_version ? ErrorCode::newer_version : ErrorCode::damaged;
            return fail(code, "it is in save format ", version,
                        ", and this release reads up to format ", save_version,
                        "; use the release that wrote it, or a later one");
        }
        std::optional<Manifest> manifest = decode(reader);
        if (!manifest) {
            found.damaged.emplace_back(name);
        } else if (!found.manifest) {
            found.manifest = std::move(manifest);
        }
    }
    if (!found.manifest && !found.damaged.empty()) {
        return fail(
            ErrorCode::damaged,
            "manifest and manifest.spare are both damaged or missing; restore the folder from a "
            "backup");
    }
    if (!found.manifest && has("meta.vxrm")) {
        return fail("this is a godot_voxel save; convert it with karst import");
    }
    return found;
}

Result<> replace_file(Folder& folder, const std::string& name, std::string_view bytes) {
    const std::string temporary = name + ".new";
    {
        KARST_ASSIGN(const auto file, folder.open(temporary, Folder::Access::write));
        KARST_TRY(file->truncate(0));
        KARST_TRY(file->write(0, bytes));
        KARST_TRY(file->sync());
    }
    return folder.rename(temporary, name);
}

}  // namespace karst::streaming
