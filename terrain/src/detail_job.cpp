#include "terrain/src/detail_job.hpp"

#include <bit>

#include "core/src/fail.hpp"
#include "world/src/lod_field.hpp"

namespace karst::terrain {

int texels_per_cell(const DetailSettings& settings, int lod) {
    return lod < settings.first_lod ? 0 : std::min(settings.texels_per_cell, 1 << lod);
}

Result<std::shared_ptr<const DetailTexture>> DetailJob::operator()(
    const std::atomic<bool>& cancelled) const {
    using Pointer = std::shared_ptr<const DetailTexture>;
    return public_call([&]() -> Result<Pointer> {
        const int lod = chunk.key.lod;
        const int texel_lod = lod - std::countr_zero(static_cast<unsigned>(texels_per_cell));
        // A texel lies up to three texels off the mesh, and samples a cell and a texel from there.
        world::LodField field(*world, texel_lod, chunk.key.bounds(chunk.size).expanded(3 << lod));
        // With doubles, the baker works as if the chunk were at the origin.
        const bool uses_doubles = world->precision() == Precision::doubles;
        SmoothChunk baked = chunk;
        baked.key.index = uses_doubles ? Vec3i(0) : chunk.key.index;
        std::vector<Vec3d> in_world;
        const auto sample = [&](std::span<const Vec3> points, VoxelBuffer& out) -> Result<> {
            if (cancelled) {
                return fail("cancelled");
            }
            if (!uses_doubles) {
                return field.sample(points, out);
            }
            in_world.assign(points.begin(), points.end());
            for (Vec3d& point : in_world) {
                point += Vec3d(chunk.key.origin(chunk.size));
            }
            return field.sample<Vec3d>(in_world, out);
        };
        Result<DetailTexture> texture = bake_detail_texture(*mesh, baked, texels_per_cell, sample);
        if (cancelled) {
            return Pointer();
        }
        if (!texture) {
            const Vec3i origin = chunk.key.origin(chunk.size);
            return fail(texture.error().code, "the detail texture of the chunk at ", origin.x, ",",
                        origin.y, ",", origin.z, " of LOD ", lod,
                        " cannot be baked: ", texture.error().message);
        }
        return std::make_shared<const DetailTexture>(std::move(*texture));
    });
}

}  // namespace karst::terrain
