// A record is a version byte and a zlib stream. For a block, that holds a word that says which
// channels it has, each one's mask and values, and then the attachments. docs/save-format.md has
// the bytes. Decoding trusts none of them.
#include "streaming/src/blocks/block_codec.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <numeric>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"
#include "streaming/src/blocks/distance_packing.hpp"

namespace karst::streaming {
namespace {

constexpr std::uint8_t record_version = 3;
/// A record that does not need version 3 is written in this one, which more releases can read.
constexpr std::uint8_t usual_record_version = 2;

/// What a record's zlib stream holds.
struct Unpacked {
    std::uint8_t version = 0;
    std::string plain;
};

std::string pack(std::string_view plain, std::uint8_t version = usual_record_version) {
    constexpr int level = 4;  // Higher levels take twice the time to save another percent or two.
    const auto plain_size = static_cast<uLong>(plain.size());
    uLongf size = compressBound(plain_size);
    std::string packed(1 + size, static_cast<char>(version));
    if (compress2(reinterpret_cast<Bytef*>(&packed[1]), &size,
                  reinterpret_cast<const Bytef*>(plain.data()), plain_size, level) != Z_OK) {
        throw std::bad_alloc();
    }
    packed.resize(1 + size);
    return packed;
}

/// Inflates into a buffer that doubles, since a record does not say how large it is.
Result<std::string> inflated(std::string_view deflated) {
    z_stream stream{};
    stream.next_in = reinterpret_cast<const Bytef*>(deflated.data());
    stream.avail_in = static_cast<uInt>(std::min(deflated.size(), 2 * max_record_bytes));
    int status = inflateInit(&stream);
    const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
    std::string plain;
    bool wants_room = true;
    while (status == Z_OK && wants_room && plain.size() <= max_record_bytes) {
        plain.resize(2 * plain.size() + 8192);
        stream.next_out = reinterpret_cast<Bytef*>(&plain[stream.total_out]);
        stream.avail_out = static_cast<uInt>(plain.size() - stream.total_out);
        status = inflate(&stream, Z_NO_FLUSH);
        wants_room = stream.avail_out == 0;
    }
    if (status == Z_MEM_ERROR) {
        return fail(ErrorCode::out_of_memory, "out of memory");
    }
    if (status != Z_STREAM_END || stream.avail_in != 0) {
        return fail(ErrorCode::damaged, "it does not decompress");
    }
    plain.resize(stream.total_out);
    return plain;
}

/// Only a record that decompresses is taken at its word about its version. Any other is damaged.
Result<Unpacked> unpack(std::string_view packed) {
    ByteReader reader(packed);
    const auto version = reader.read<std::uint8_t>();
    KARST_ASSIGN(std::string plain, inflated(reader.rest()));
    if (version == 0 || version > record_version) {
        const ErrorCode code =
            version > record_version ? ErrorCode::newer_version : ErrorCode::damaged;
        return fail(code, "it is in format ", version, ", and this release reads up to format ",
                    record_version);
    }
    return Unpacked{version, std::move(plain)};
}

/// All first bytes, then all second bytes and so on, each less the one before it. Neighbours are
/// alike, so most of what is left is zeros.
void append_planes(std::string& out, std::string_view values, std::size_t width) {
    for (std::size_t plane = 0; plane < width; ++plane) {
        char last = 0;
        for (std::size_t at = plane; at < values.size(); at += width) {
            out += static_cast<char>(values[at] - last);
            last = values[at];
        }
    }
}

std::string from_planes(std::string_view planes, std::size_t width) {
    std::string values(planes.size(), 0);
    const char* next = planes.data();
    for (std::size_t plane = 0; plane < width; ++plane) {
        char last = 0;
        for (std::size_t at = plane; at < values.size(); at += width) {
            last = static_cast<char>(last + *next);
            values[at] = last;
            ++next;
        }
    }
    return values;
}

/// Each value starts with a blend.
bool weights_are_whole(std::string_view values, std::size_t width) {
    for (ByteReader reader(values); !reader.rest().empty();) {
        const auto weights = ByteReader(reader.take(width)).read<MaterialBlend>().weights;
        if (std::accumulate(weights.begin(), weights.end(), 0) != 255) {
            return false;
        }
    }
    return true;
}

/// Null if the values are ones that no edit gives.
std::shared_ptr<const SparseChannel> read_channel(ByteReader& reader, std::size_t number,
                                                  int version) {
    SparseChannel channel{reader.read<VoxelMask>(), {}};
    const std::size_t count = channel.mask.count();
    const std::size_t width = channel_widths[number];
    if (stored::holds_distances(number) && version == 1) {
        channel.values = distances_of_halves(from_planes(reader.take(2 * count), 2));
    } else if (stored::holds_distances(number)) {
        const std::string_view bytes = reader.take(packed_distance_width * count);
        channel.values = reader.overran() ? "" : unpack_distances(channel.mask, bytes, number);
    } else {
        channel.values = from_planes(reader.take(width * count), width);
    }
    const bool has_blends = number == stored::materials || number == stored::built_materials ||
                            number == stored::materials_summary;
    if (channel.values.empty() || (has_blends && !weights_are_whole(channel.values, width))) {
        return nullptr;
    }
    return std::make_shared<const SparseChannel>(std::move(channel));
}

}  // namespace

std::string encode(const EditBlock& block) {
    unsigned present = 0;
    for (std::size_t number = 0; number < stored::count; ++number) {
        present |= block.channels[number] != nullptr ? 1U << number : 0;
    }
    std::string plain;
    append_bytes(plain, static_cast<std::uint16_t>(present));
    for (std::size_t number = 0; number < stored::count; ++number) {
        const SparseChannel* const channel = block.channels[number].get();
        if (channel == nullptr) {
            continue;
        }
        append_bytes(plain, channel->mask);
        if (stored::holds_distances(number)) {
            plain += pack_distances(*channel);
        } else {
            append_planes(plain, channel->values, channel_widths[number]);
        }
    }
    for (const auto& [voxel, bytes] : block.attachments) {
        append_bytes(plain, static_cast<std::uint16_t>(voxel),
                     static_cast<std::uint32_t>(bytes.size()));
        plain += bytes;
    }
    const bool has_relative_instances =
        block.attachments.lower_bound(relative_kept_attachments) != block.attachments.end();
    return pack(plain, has_relative_instances ? record_version : usual_record_version);
}

std::vector<Record> to_records(const KeyedBlocks& blocks) {
    std::vector<Record> records;
    records.reserve(blocks.size());
    for (const auto& [key, block] : blocks) {
        records.push_back({key, block ? std::optional(encode(*block)) : std::nullopt});
    }
    return records;
}

Result<EditBlock::Pointer> decode_block(std::string_view bytes) {
    KARST_ASSIGN(const Unpacked record, unpack(bytes));
    ByteReader reader(record.plain);
    EditBlock block;
    // Format 1 has the ground's channels alone, and no kept instances. Each later format adds a
    // kind of those.
    const bool is_first_format = record.version == 1;
    const unsigned present =
        is_first_format ? reader.read<std::uint8_t>() : reader.read<std::uint16_t>();
    const std::size_t channels = is_first_format ? stored::first_built : stored::count;
    const int attachment_keys = kept_attachments + (record.version - 1) * block_voxels;
    bool is_sound = present >> channels == 0;
    for (std::size_t number = 0; is_sound && number < channels; ++number) {
        if ((present >> number & 1U) != 0) {
            block.channels[number] = read_channel(reader, number, record.version);
            is_sound = block.channels[number] != nullptr;
        }
    }
    while (is_sound && !reader.overran() && !reader.rest().empty()) {
        const auto voxel = reader.read<std::uint16_t>();
        const std::string_view attached = reader.take(reader.read<std::uint32_t>());
        is_sound = voxel < attachment_keys && !attached.empty() &&
                   block.attachments.emplace(voxel, attached).second;
    }
    if (!is_sound || !reader.finished()) {
        return fail(ErrorCode::damaged, "its contents are malformed");
    }
    return std::make_shared<const EditBlock>(std::move(block));
}

std::string encode(const WorldRecord& world) {
    std::string plain;
    append_bytes(plain, world.fingerprint);
    return pack(plain + world.host_bytes);
}

Result<WorldRecord> decode_world(std::string_view bytes) {
    KARST_ASSIGN(const Unpacked record, unpack(bytes));
    ByteReader reader(record.plain);
    const auto fingerprint = reader.read<std::uint64_t>();
    if (reader.overran()) {
        return fail(ErrorCode::damaged, "its contents are malformed");
    }
    return WorldRecord{fingerprint, std::string(reader.rest())};
}

std::string describe(const ChunkKey& key) {
    if (key.lod == WorldRecord::key.lod) {
        return "the world's own record";
    }
    const Vec3i origin = key.origin(stored_block_size);
    return concat("the block at ", origin.x, ',', origin.y, ',', origin.z, " of LOD ", key.lod);
}

Result<EditBlock::Pointer> load_block(const Store& store, const ChunkKey& key) {
    KARST_ASSIGN(const std::optional<std::string> bytes,
                 without_exceptions([&] { return store.read(key); }));
    if (!bytes) {
        return nullptr;
    }
    Result<EditBlock::Pointer> block = decode_block(*bytes);
    if (!block && block.error().code == ErrorCode::damaged) {
        return fail(ErrorCode::damaged, describe(key), " is damaged: ", block.error().message,
                    "; run karst check --repair");
    }
    return block ? block : within(describe(key), block);
}

}  // namespace karst::streaming
