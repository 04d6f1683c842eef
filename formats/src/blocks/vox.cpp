#include "formats/src/blocks/vox.hpp"

#include <glm/common.hpp>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"

namespace karst::formats {
namespace {

Result<Structure> read_model(std::string_view size_chunk, std::string_view voxel_chunk) {
    const auto sides = ByteReader(size_chunk).read<std::array<std::int32_t, 3>>();
    Structure model{{sides[0], sides[2], sides[1]}};
    if (model.size != glm::clamp(model.size, 1, Structure::max_size)) {
        return fail("its model is not 1 to ", Structure::max_size, " voxels a side; save it again");
    }
    model.blocks.resize(static_cast<std::size_t>(model.size.x) * model.size.y * model.size.z);
    ByteReader reader(voxel_chunk);
    for (auto left = reader.read<std::uint32_t>(); left > 0; --left) {
        const auto [x, y, z, index] = reader.read<std::array<std::uint8_t, 4>>();
        if (reader.overran() || x >= sides[0] || y >= sides[1] || z >= sides[2]) {
            return fail(ErrorCode::damaged,
                        "a voxel is missing or outside its model; save it again");
        }
        model.blocks[(z * model.size.z + model.size.z - 1 - y) * model.size.x + x] = index;
    }
    return model;
}

}  // namespace

Result<Structure> read_vox(std::string_view bytes) {
    ByteReader reader(bytes);
    if (reader.take(4) != "VOX ") {
        return fail("this is not a MagicaVoxel file; save it as .vox");
    }
    reader.take(4);
    std::vector<std::string_view> sizes;
    std::vector<std::string_view> voxels;
    // A chunk's children follow it, so they are read as chunks like any other.
    while (!reader.rest().empty() && !reader.overran()) {
        const std::string_view kind = reader.take(4);
        const auto lengths = reader.read<std::array<std::uint32_t, 2>>();
        const std::string_view content = reader.take(lengths[0]);
        if (kind == "SIZE" || kind == "XYZI") {
            (kind == "SIZE" ? sizes : voxels).push_back(content);
        }
    }
    if (reader.overran() || sizes.size() != voxels.size()) {
        return fail(ErrorCode::damaged, "it ends early; save it again");
    }
    if (sizes.size() != 1) {
        return fail("it has ", sizes.size(), " models; join them into one, with Boolean > Union");
    }
    return read_model(sizes[0], voxels[0]);
}

}  // namespace karst::formats
