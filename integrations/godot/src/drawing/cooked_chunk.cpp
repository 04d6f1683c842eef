#include "integrations/godot/src/drawing/cooked_chunk.hpp"

#include <map>

#include "integrations/godot/src/drawing/surface_data.hpp"
#include "integrations/godot/src/instances.hpp"

namespace karst::godot {
namespace {

/// Each instance is three rows of its transform, a colour, and its four numbers. With numbers but
/// no colour, the Compatibility renderer would draw vertex colours black.
CookedChunk::Batch cook_batch(std::span<const Instance* const> instances, const Vec3i& anchor) {
    constexpr std::size_t floats_each = 20;
    CookedChunk::Batch batch{instances.front()->layer, instances.size(),
                             Variant::packed<float>(floats_each * instances.size())};
    auto out = batch.buffer.writable<float>().begin();
    for (const Instance* instance : instances) {
        Transform placed = transform_of(*instance);
        placed.origin -= Vec3d(anchor);
        const Transform3D transform = Transform3D::of(placed);
        for (int row = 0; row < 3; ++row) {
            out = std::copy_n(&transform.rows[row].x, 3, out);
            *out++ = transform.origin[row];
        }
        out = std::fill_n(out, 4, 1.0F);
        out = std::copy(instance->data.begin(), instance->data.end(), out);
    }
    return batch;
}

}  // namespace

Vec3i anchor_near(const Vec3i& origin) {
    constexpr int period_shift = 12;
    constexpr int period = 1 << period_shift;
    return ((origin + period / 2) >> period_shift) * period;
}

std::shared_ptr<CookedChunk> cook_for_drawing(const ChunkMesh& chunk) {
    auto cooked = std::make_shared<CookedChunk>();
    cooked->anchor = anchor_near(chunk.origin);
    const Vec3d corner(chunk.origin - cooked->anchor);
    std::optional<Box> bounds;
    const auto add = [&](const PackedMesh& mesh, std::optional<std::uint32_t> layer) {
        bounds = mesh.layout.bounds.joined(bounds.value_or(mesh.layout.bounds));
        for (const PackedPart& part : mesh.layout.parts) {
            cooked->surfaces.push_back({layer.value_or(part.material),
                                        surface_data(mesh, part, corner), layer.has_value()});
        }
    };
    if (chunk.packed != nullptr) {
        add(*chunk.packed, std::nullopt);
    }
    for (const SurfaceMesh& surface : chunk.surface_meshes) {
        add(*surface.packed, surface.layer);
    }
    if (bounds) {
        cooked->bounds = Aabb::of({bounds->min + corner, bounds->max + corner});
    }
    std::map<std::uint32_t, std::vector<const Instance*>> by_layer;
    for (const Instance& instance : chunk.instances) {
        by_layer[instance.layer].push_back(&instance);
    }
    for (const auto& [layer, instances] : by_layer) {
        cooked->batches.push_back(cook_batch(instances, cooked->anchor));
    }
    return cooked;
}

}  // namespace karst::godot
