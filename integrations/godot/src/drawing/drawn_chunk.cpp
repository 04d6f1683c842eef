#include "integrations/godot/src/drawing/drawn_chunk.hpp"

namespace karst::godot {
namespace {

OwnedRid upload_image(const Variant& server, const DetailImage& image) {
    constexpr int rg8 = 3;  // Image.FORMAT_RG8
    constexpr int rgba8 = 5;
    if (image.empty()) {
        return {};
    }
    const Variant pixels = instantiate("Image"_name);
    pixels.call("set_data"_name, image.width, image.height, false,
                image.channels == 2 ? rg8 : rgba8,
                Variant::bytes(std::as_bytes(std::span(image.bytes))));
    return {server, "texture_2d_create"_name, pixels};
}

/// It is in no scenario, so it is hidden and costs nothing to cull.
OwnedRid create_instance_of(const Variant& server, const OwnedRid& base) {
    return {server, "instance_create2"_name, base.get(), Rid::none};
}

void place_instance(const OwnedRid& instance, bool is_shown, const Placement& placement,
                    const Vec3i& anchor) {
    if (instance && is_shown) {
        instance.call("instance_set_transform"_name, Transform3D::of(placement.at(anchor)));
    }
}

}  // namespace

DrawnDetail::DrawnDetail(const Variant& server, const DetailTexture& texture, const Vec3i& origin)
    : origin_(origin),
      sizes_(texture.brick_size, texture.tile_size, texture.materials.empty() ? 0 : 1, 0),
      bricks_(upload_image(server, texture.bricks)),
      normals_(upload_image(server, texture.normals)),
      materials_(upload_image(server, texture.materials)),
      weights_(upload_image(server, texture.weights)) {}

void DrawnDetail::apply(const OwnedRid& material, const Vec3i& anchor) const {
    const auto set = [&](const Name& name, const Variant& value) {
        material.call("material_set_param"_name, name, value);
    };
    const auto set_texture = [&](const Name& name, const OwnedRid& texture) {
        set(name, texture ? Variant(texture.get()) : Variant());
    };
    set("karst_chunk_detail_origin"_name, Vec3(origin_ - anchor));
    set("karst_chunk_detail_sizes"_name, sizes_);
    set_texture("karst_chunk_bricks"_name, bricks_);
    set_texture("karst_chunk_normals"_name, normals_);
    set_texture("karst_chunk_materials"_name, materials_);
    set_texture("karst_chunk_weights"_name, weights_);
}

DrawnChunk::DrawnChunk(const Variant& server, const ChunkMesh& chunk, const Appearance& appearance)
    : key_(chunk.key), origin_(chunk.origin), instance_count_(chunk.instances.size()) {
    const auto& cooked = *static_cast<const CookedChunk*>(chunk.cooked.get());
    anchor_ = cooked.anchor;
    if (!cooked.surfaces.empty()) {
        mesh_ = {server, "mesh_create"_name};
        for (const CookedChunk::Surface& surface : cooked.surfaces) {
            mesh_.call("mesh_add_surface"_name, surface.data);
            surfaces_.push_back({surface.material, surface.is_further});
        }
        // A surface's own box is the range of its compressed positions, which is far larger.
        mesh_.call("mesh_set_custom_aabb"_name, cooked.bounds);
        instance_ = create_instance_of(server, mesh_);
    }
    for (const CookedChunk::Batch& batch : cooked.batches) {
        constexpr int transform_3d = 1;  // RenderingServer.MULTIMESH_TRANSFORM_3D
        OwnedRid multimesh(server, "multimesh_create"_name);
        multimesh.call("multimesh_allocate_data"_name, batch.count, transform_3d, true, true);
        if (batch.layer < appearance.foliage.size()) {
            // With its mesh known, Godot finds the box from the buffer at once.
            multimesh.call("multimesh_set_mesh"_name, appearance.foliage[batch.layer].mesh);
        }
        multimesh.call("multimesh_set_buffer"_name, batch.buffer);
        OwnedRid instance = create_instance_of(server, multimesh);
        foliage_.push_back({batch.layer, std::move(multimesh), std::move(instance)});
    }
    dress(appearance);
}

void DrawnChunk::show(bool ground, bool foliage, const Placement& placement) {
    shows_ground_ = ground;
    shows_foliage_ = foliage;
    place(placement);
    if (instance_) {
        instance_.call("instance_set_scenario"_name, ground ? placement.world : Rid::none);
    }
    for (const Foliage& batch : foliage_) {
        batch.instance.call("instance_set_scenario"_name, foliage ? placement.world : Rid::none);
    }
}

void DrawnChunk::place(const Placement& placement) const {
    place_instance(instance_, shows_ground_, placement, anchor_);
    for (const Foliage& batch : foliage_) {
        place_instance(batch.instance, shows_foliage_, placement, anchor_);
    }
}

void DrawnChunk::dress(const Appearance& appearance) {
    const auto set_layers_and_shadow = [&](const OwnedRid& instance, std::int64_t cast_shadow) {
        instance.call("instance_set_layer_mask"_name, appearance.render_layers);
        instance.call("instance_geometry_set_cast_shadows_setting"_name, cast_shadow);
    };
    if (instance_) {
        set_layers_and_shadow(instance_, appearance.cast_shadow);
        choose_materials(appearance);
    }
    for (const Foliage& batch : foliage_) {
        // The chunks of an older generator may have a layer that is gone.
        const FoliageLook look = batch.layer < appearance.foliage.size()
                                     ? appearance.foliage[batch.layer]
                                     : FoliageLook{};
        batch.multimesh.call("multimesh_set_mesh"_name, look.mesh);
        batch.instance.call("instance_geometry_set_material_override"_name, look.material);
        set_layers_and_shadow(batch.instance, look.cast_shadow);
    }
}

void DrawnChunk::choose_materials(const Appearance& appearance) {
    for (std::size_t index = 0; index < surfaces_.size(); ++index) {
        Surface& surface = surfaces_[index];
        surface.look = surface.number + (surface.is_further ? appearance.first_surface_look : 0);
        const bool has_detail = detail_ != nullptr && !surface.is_further;
        OwnedRid copy;
        Rid chosen = Rid::none;
        if (surface.look < appearance.looks.size()) {
            const Look& look = appearance.looks[surface.look];
            if (look.can_be_copied() && (has_detail || ages_.hides_pixels())) {
                copy = look.copy(ages_.hides_pixels());
            }
            chosen = copy ? copy.get() : look.shared();
        }
        if (copy && has_detail) {
            detail_->apply(copy, anchor_);
        }
        mesh_.call("mesh_surface_set_material"_name, index, chosen);
        surface.material = std::move(copy);
    }
    pass_on_ages();
}

void DrawnChunk::set_parameter(std::size_t look, const Variant& name, const Variant& value) const {
    for (const Surface& surface : surfaces_) {
        if (surface.look == look && surface.material) {
            surface.material.call("material_set_param"_name, name, value);
        }
    }
}

void DrawnChunk::set_detail(std::shared_ptr<const DrawnDetail> detail,
                            const Appearance& appearance) {
    // The old textures stay until no material refers to them.
    const std::shared_ptr<const DrawnDetail> old = std::exchange(detail_, std::move(detail));
    choose_materials(appearance);
}

void DrawnChunk::set_ages(const FadeAges& ages, const Appearance& appearance) {
    const FadeAges old = std::exchange(ages_, ages);
    if (old.hides_pixels() != ages.hides_pixels()) {
        choose_materials(appearance);
    } else if (old != ages) {
        pass_on_ages();
    }
}

void DrawnChunk::pass_on_ages() const {
    for (const Surface& surface : surfaces_) {
        if (surface.material) {
            surface.material.call(
                "material_set_param"_name, "karst_chunk_ages"_name,
                Vec3(ages_.since_hidden, ages_.since_shown, ages_.since_detailed));
        }
    }
}

}  // namespace karst::godot
