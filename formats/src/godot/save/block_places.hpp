// The four ways in which a VoxelStreamSQLite writes where a block is.
#pragma once

#include <optional>
#include <string_view>

#include "karst/core/chunk_key.hpp"

namespace karst::formats::godot {

/// In the order of the column "coordinate_format".
enum class PlaceFormat : std::uint8_t {
    bits_16,  ///< A number: the LOD, x, y and z, from the high bits down.
    bits_19,  ///< The same, with more bits for each axis.
    text,     ///< "x,y,z,lod".
    bits_25,  ///< Ten bytes: x, y, z and the LOD, from the low bits up.
};

[[nodiscard]] ChunkKey place_from_number(std::int64_t number, PlaceFormat format);
[[nodiscard]] std::optional<ChunkKey> place_from_bytes(std::string_view bytes, PlaceFormat format);

}  // namespace karst::formats::godot
