#include "core/src/channels.hpp"
#include "core/src/fail.hpp"
#include "modifiers/src/json/edit_format.hpp"

namespace karst::modifiers {
namespace {

using graph::Json;
using graph::write_array;

constexpr std::array<const char*, channel_count> channel_names{"sdf", "type", "materials", "color",
                                                               "data"};

/// One value stands for all.
template <class T>
Result<> read_channel(const Json& json, std::string_view key, std::size_t count,
                      Channel<T>& channel) {
    std::vector<T> values;
    KARST_TRY(read_array(json, key, values));
    if (values.size() == 1) {
        channel.fill(values[0]);
    } else if (values.size() == count) {
        std::copy(values.begin(), values.end(), channel.overwrite().begin());
    } else {
        return fail(quote(key), " has ", values.size(), " values; give it 1 or ", count);
    }
    return {};
}

}  // namespace

Json write_voxels(const Paste& paste) {
    graph::JsonObject object{{"size", graph::to_json(paste.voxels->size())}};
    for_each_channel(paste.channels, [&](std::size_t number, auto member) {
        const auto& channel = *paste.voxels.*member;
        const auto first = channel[0];
        object.push_back(
            {channel_names[number],
             write_array(channel.is_uniform() ? std::span(&first, 1) : channel.array())});
    });
    if (!paste.mask.empty()) {
        const std::vector<std::uint8_t> mask(paste.mask.begin(), paste.mask.end());
        object.push_back({"mask", write_array(std::span(mask))});
    }
    return {std::move(object)};
}

Result<> read_voxels(const Json& json, Paste& paste) {
    KARST_TRY(json.check_keys({"size", "sdf", "type", "materials", "color", "data", "mask"}));
    Vec3i size;
    KARST_TRY(json.require("size", size));
    if (std::min({size.x, size.y, size.z}) < 1 ||
        std::max({size.x, size.y, size.z}) > max_edit_size + 1) {
        return fail("\"size\" is out of range; use 1 to ", max_edit_size + 1, " on each axis");
    }
    const auto has = [&](std::size_t number) {
        return json.find(channel_names[number]) != nullptr;
    };
    paste.channels = {has(0), has(1), has(2), has(3), has(4)};
    const auto voxels = std::make_shared<VoxelBuffer>(size);
    Result<> result;
    for_each_channel(paste.channels, [&](std::size_t number, auto member) {
        result = result.and_then([&] {
            return read_channel(json, channel_names[number], voxels->voxel_count(),
                                *voxels.*member);
        });
    });
    paste.voxels = voxels;
    if (json.find("mask") != nullptr) {
        std::vector<std::uint8_t> mask;
        KARST_TRY(read_array(json, "mask", mask));
        paste.mask.assign(mask.begin(), mask.end());
    }
    return result;
}

}  // namespace karst::modifiers
