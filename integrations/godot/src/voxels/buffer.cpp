#include "integrations/godot/src/voxels/buffer.hpp"

#include <functional>
#include <numeric>
#include <type_traits>

#include "core/src/channels.hpp"
#include "core/src/voxel_range.hpp"
#include "karst/modifiers/edit.hpp"

namespace karst::godot {
namespace {

ChannelSet only_channel(std::int64_t number) {
    return to_channel_set(bit_of(to_channel(number)));
}

void expect_distances(std::int64_t channel) {
    if (to_channel(channel) != ChannelId::sdf) {
        refuse("channel ", channel, " holds integers; use CHANNEL_SDF, or the method without _f");
    }
}

/// Calls `write` with one of the buffer's channels, and the value as that channel holds it.
template <class Write>
void with_integer(VoxelBuffer& voxels, std::int64_t channel, std::int64_t value,
                  const Write& write) {
    switch (to_channel(channel)) {
        case ChannelId::type:
            return write(voxels.type, to_type(value));
        case ChannelId::color:
            return write(voxels.color, to_color(value));
        case ChannelId::material:
            return write(voxels.materials, to_material(value));
        case ChannelId::data:
            return write(voxels.data, to_data(value));
        case ChannelId::sdf:
            refuse_distance_as_integer();
    }
}

/// A channel that stays uniform needs no array, and its chunks need no meshing.
template <class T>
void put_voxel(Channel<T>& channel, std::size_t index, const T& value) {
    if (!channel.is_uniform() || !(channel[0] == value)) {
        channel.edit()[index] = value;
    }
}

/// The part of the buffer between two corners, in either order. The higher is not included.
VoxelRange part_between(const VoxelBuffer& voxels, const Vec3i& a, const Vec3i& b) {
    return {glm::clamp(glm::min(a, b), Vec3i(0), voxels.size()),
            glm::clamp(glm::max(a, b), Vec3i(0), voxels.size()) - 1};
}

template <class T>
void fill_part(const VoxelBuffer& voxels, Channel<T>& channel, const VoxelRange& part,
               const T& value) {
    if (part.size() == voxels.size()) {
        channel.fill(value);
    } else if (!part.empty()) {
        const std::span<T> values = channel.edit();
        for (const Vec3i& row : part.rows()) {
            std::fill_n(&values[voxels.index(row)], part.size().x, value);
        }
    }
}

void check_values(std::span<const float> distances) {
    for (const float distance : distances) {
        (void)to_distance(static_cast<double>(distance));
    }
}

void check_values(std::span<const MaterialBlend> blends) {
    for (const MaterialBlend& blend : blends) {
        const int sum = std::accumulate(blend.weights.begin(), blend.weights.end(), 0);
        if (sum != 255) {
            refuse("a voxel's weights sum to ", sum, "; make them sum to 255");
        }
    }
}

}  // namespace

void Buffer::bind() {
    const auto type = static_cast<Int>(ChannelId::type);
    const auto sdf = static_cast<Int>(ChannelId::sdf);
    ScriptClass<Buffer> bound("KarstBuffer");
    bound.method<&Buffer::create>("create", {"width", "height", "depth"})
        .method<&Buffer::clear>("clear")
        .method<&Buffer::get_size>("get_size")
        .method<&Buffer::get_voxel>("get_voxel", {"x", "y", "z", "channel"}, {type})
        .method<&Buffer::get_voxel_v>("get_voxel_v", {"position", "channel"}, {type})
        .method<&Buffer::get_voxel_f>("get_voxel_f", {"x", "y", "z", "channel"}, {sdf})
        .method<&Buffer::set_voxel>("set_voxel", {"value", "x", "y", "z", "channel"}, {type})
        .method<&Buffer::set_voxel_v>("set_voxel_v", {"value", "position", "channel"}, {type})
        .method<&Buffer::set_voxel_f>("set_voxel_f", {"value", "x", "y", "z", "channel"}, {sdf})
        .method<&Buffer::get_material_indices>("get_material_indices", {"position"})
        .method<&Buffer::get_material_weights>("get_material_weights", {"position"})
        .method<&Buffer::set_materials>("set_materials", {"indices", "weights", "position"})
        .method<&Buffer::fill>("fill", {"value", "channel"}, {type})
        .method<&Buffer::fill_f>("fill_f", {"value", "channel"}, {sdf})
        .method<&Buffer::fill_area>("fill_area", {"value", "min", "max", "channel"}, {type})
        .method<&Buffer::fill_area_f>("fill_area_f", {"value", "min", "max", "channel"}, {sdf})
        .method<&Buffer::is_uniform>("is_uniform", {"channel"})
        .method<&Buffer::copy_channel_from>("copy_channel_from", {"other", "channel"})
        .method<&Buffer::copy_channel_from_area>("copy_channel_from_area",
                                                 {"other", "min", "max", "to", "channel"})
        .method<&Buffer::get_channel_as_byte_array>("get_channel_as_byte_array", {"channel"})
        .method<&Buffer::set_channel_from_byte_array>("set_channel_from_byte_array",
                                                      {"channel", "bytes"});
    const auto add_channel = [&](ChannelId channel, const char* name, const char* bit_name) {
        bound.constant("ChannelId", name, static_cast<Int>(channel));
        bound.constant("", bit_name, bit_of(channel));
    };
    add_channel(ChannelId::type, "CHANNEL_TYPE", "CHANNEL_TYPE_BIT");
    add_channel(ChannelId::sdf, "CHANNEL_SDF", "CHANNEL_SDF_BIT");
    add_channel(ChannelId::color, "CHANNEL_COLOR", "CHANNEL_COLOR_BIT");
    add_channel(ChannelId::material, "CHANNEL_MATERIAL", "CHANNEL_MATERIAL_BIT");
    add_channel(ChannelId::data, "CHANNEL_DATA", "CHANNEL_DATA_BIT");
    bound.constant("", "ALL_CHANNELS_MASK", 255);
}

std::size_t Buffer::index_of(Int x, Int y, Int z) const {
    const Vec3i& size = voxels.size();
    if (x < 0 || y < 0 || z < 0 || x >= size.x || y >= size.y || z >= size.z) {
        refuse("the voxel ", x, ',', y, ',', z, " is outside the buffer of ", size.x, " x ", size.y,
               " x ", size.z, "; count from 0 up to get_size(), or call create() first");
    }
    return voxels.index({x, y, z});
}

std::int64_t Buffer::value_at(std::size_t index, ChannelId channel) const {
    switch (channel) {
        case ChannelId::type:
            return voxels.type[index];
        case ChannelId::color:
            return to_rgba32(voxels.color[index]);
        case ChannelId::material:
            return heaviest_material(voxels.materials[index]);
        case ChannelId::data:
            return voxels.data[index];
        case ChannelId::sdf:
            break;
    }
    refuse_distance_as_integer();
}

void Buffer::create(Int width, Int height, Int depth) {
    voxels.reset({in_range<int>(width, "the width", 1, max_edit_size),
                  in_range<int>(height, "the height", 1, max_edit_size),
                  in_range<int>(depth, "the depth", 1, max_edit_size)});
}

Buffer::Int Buffer::get_voxel(Int x, Int y, Int z, Int channel) const {
    return value_at(index_of(x, y, z), to_channel(channel));
}

Buffer::Int Buffer::get_voxel_v(Vec3i position, Int channel) const {
    return get_voxel(position.x, position.y, position.z, channel);
}

double Buffer::get_voxel_f(Int x, Int y, Int z, Int channel) const {
    expect_distances(channel);
    return static_cast<double>(voxels.sdf[index_of(x, y, z)]);
}

void Buffer::set_voxel(Int value, Int x, Int y, Int z, Int channel) {
    const std::size_t index = index_of(x, y, z);
    with_integer(voxels, channel, value,
                 [&](auto& values, const auto& held) { put_voxel(values, index, held); });
}

void Buffer::set_voxel_v(Int value, Vec3i position, Int channel) {
    set_voxel(value, position.x, position.y, position.z, channel);
}

void Buffer::set_voxel_f(double value, Int x, Int y, Int z, Int channel) {
    expect_distances(channel);
    put_voxel(voxels.sdf, index_of(x, y, z), to_distance(value));
}

glm::ivec4 Buffer::get_material_indices(Vec3i position) const {
    const auto [a, b, c, d] =
        voxels.materials[index_of(position.x, position.y, position.z)].indices;
    return {a, b, c, d};
}

glm::vec4 Buffer::get_material_weights(Vec3i position) const {
    const auto [a, b, c, d] =
        voxels.materials[index_of(position.x, position.y, position.z)].weights;
    return glm::vec4(a, b, c, d) / 255.0F;
}

void Buffer::set_materials(glm::ivec4 indices, glm::vec4 weights, Vec3i position) {
    put_voxel(voxels.materials, index_of(position.x, position.y, position.z),
              to_blend(indices, weights));
}

void Buffer::fill(Int value, Int channel) {
    fill_area(value, Vec3i(0), voxels.size(), channel);
}

void Buffer::fill_f(double value, Int channel) {
    fill_area_f(value, Vec3i(0), voxels.size(), channel);
}

void Buffer::fill_area(Int value, Vec3i min, Vec3i max, Int channel) {
    with_integer(voxels, channel, value, [&](auto& values, const auto& held) {
        fill_part(voxels, values, part_between(voxels, min, max), held);
    });
}

void Buffer::fill_area_f(double value, Vec3i min, Vec3i max, Int channel) {
    expect_distances(channel);
    fill_part(voxels, voxels.sdf, part_between(voxels, min, max), to_distance(value));
}

bool Buffer::is_uniform(Int channel) const {
    bool is_even = true;
    for_each_channel(only_channel(channel), [&](std::size_t /*number*/, auto member) {
        const auto values = (voxels.*member).array();
        is_even =
            std::adjacent_find(values.begin(), values.end(), std::not_equal_to()) == values.end();
    });
    return is_even;
}

void Buffer::copy_channel_from(const Variant& other, Int channel) {
    const Vec3i size = ScriptClass<Buffer>::in(other).voxels.size();
    if (size != voxels.size()) {
        refuse("the buffers differ in size; use copy_channel_from_area()");
    }
    copy_channel_from_area(other, Vec3i(0), size, Vec3i(0), channel);
}

void Buffer::copy_channel_from_area(const Variant& other, Vec3i min, Vec3i max, Vec3i to,
                                    Int channel) {
    const ChannelSet channels = only_channel(channel);
    const VoxelBuffer* source = &ScriptClass<Buffer>::in(other).voxels;
    // Rows may overlap within one buffer.
    std::optional<VoxelBuffer> before;
    if (source == &voxels) {
        source = &before.emplace(voxels);
    }
    // Anything further off than this copies nothing, and could overflow.
    constexpr double furthest = max_edit_size;
    const Vec3i shift(glm::clamp(Vec3d(to) - Vec3d(glm::min(min, max)), -furthest, furthest));
    const VoxelRange target =
        part_between(*source, min, max).moved(shift) & VoxelRange::of_size(voxels.size());
    if (!target.empty()) {
        copy_voxels(*source, target.first - shift, target.size(), voxels, target.first, channels);
    }
}

Typed<Type::byte_array> Buffer::get_channel_as_byte_array(Int channel) {
    Variant bytes;
    for_each_channel(only_channel(channel), [&](std::size_t /*number*/, auto member) {
        bytes = Variant::bytes(std::as_bytes((voxels.*member).edit()));
    });
    return {bytes};
}

void Buffer::set_channel_from_byte_array(Int channel, const Typed<Type::byte_array>& bytes) {
    const std::span<const char> given = bytes.value.elements<char>();
    for_each_channel(only_channel(channel), [&](std::size_t /*number*/, auto member) {
        using Value = std::remove_cvref_t<decltype((voxels.*member)[0])>;
        std::vector<Value> values(voxels.voxel_count());
        const std::span<std::byte> room = std::as_writable_bytes(std::span(values));
        if (given.size() != room.size()) {
            refuse("the array has ", given.size(), " bytes; this channel takes ", room.size());
        }
        std::copy_n(std::as_bytes(given).begin(), room.size(), room.begin());
        if constexpr (requires { check_values(values); }) {
            check_values(values);
        }
        std::copy(values.begin(), values.end(), (voxels.*member).overwrite().begin());
    });
}

}  // namespace karst::godot
