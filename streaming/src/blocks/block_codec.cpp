// A record is a version byte and a zlib stream. For a block, that holds a byte that says which
// channels it has, each one's mask and values, and then the attachments. docs/save-format.md has
// the bytes. Decoding trusts none of them.
#include "streaming/src/blocks/block_codec.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <numeric>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"

namespace karst::streaming {
namespace {

constexpr std::uint8_t record_version = 1;
constexpr std::size_t materials_channel = 2;

std::string pack(std::string_view plain) {
    constexpr int level = 4;  // Higher levels take twice the time to save another percent or two.
    uLongf size = compressBound(plain.size());
    std::string packed(1 + size, static_cast<char>(record_version));
    if (compress2(reinterpret_cast<Bytef*>(&packed[1]), &size,
                  reinterpret_cast<const Bytef*>(plain.data()), plain.size(), level) != Z_OK) {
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
Result<std::string> unpack(std::string_view packed) {
    ByteReader reader(packed);
    const auto version = reader.read<std::uint8_t>();
    KARST_ASSIGN(std::string plain, inflated(reader.rest()));
    if (version != record_version) {
        const ErrorCode code =
            version > record_version ? ErrorCode::newer_version : ErrorCode::damaged;
        return fail(code, "it is in format ", version, ", and this release reads format ",
                    record_version);
    }
    return plain;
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

bool weights_are_whole(std::string_view values) {
    for (ByteReader reader(values); !reader.rest().empty();) {
        const auto weights = reader.read<MaterialBlend>().weights;
        if (std::accumulate(weights.begin(), weights.end(), 0) != 255) {
            return false;
        }
    }
    return true;
}

}  // namespace

std::string encode(const EditBlock& block) {
    std::string plain(1, 0);
    for (std::size_t number = 0; number < channel_count; ++number) {
        if (const auto& channel = block.channels[number]) {
            plain[0] = static_cast<char>(plain[0] | 1 << number);
            append_bytes(plain, channel->mask);
            append_planes(plain, channel->values, channel_widths[number]);
        }
    }
    for (const auto& [voxel, bytes] : block.attachments) {
        append_bytes(plain, static_cast<std::uint16_t>(voxel),
                     static_cast<std::uint32_t>(bytes.size()));
        plain += bytes;
    }
    return pack(plain);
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
    KARST_ASSIGN(const std::string plain, unpack(bytes));
    ByteReader reader(plain);
    EditBlock block;
    const auto present = reader.read<std::uint8_t>();
    bool is_sound = present >> channel_count == 0;
    for (std::size_t number = 0; number < channel_count; ++number) {
        if ((present >> number & 1) != 0) {
            const auto mask = reader.read<VoxelMask>();
            const std::size_t width = channel_widths[number];
            std::string values = from_planes(reader.take(mask.count() * width), width);
            is_sound = is_sound && !values.empty() &&
                       (number != materials_channel || weights_are_whole(values));
            block.channels[number] =
                std::make_shared<const SparseChannel>(SparseChannel{mask, std::move(values)});
        }
    }
    while (is_sound && !reader.overran() && !reader.rest().empty()) {
        const auto voxel = reader.read<std::uint16_t>();
        const std::string_view attached = reader.take(reader.read<std::uint32_t>());
        is_sound = voxel < instance_attachments + block_voxels && !attached.empty() &&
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
    KARST_ASSIGN(const std::string plain, unpack(bytes));
    ByteReader reader(plain);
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
