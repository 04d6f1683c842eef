#include "integrations/godot/src/drawing/appearance.hpp"

namespace karst::godot {
namespace {

Rid rid_field(const Variant& description, const char* name) {
    return description.optional_field<Rid>(name).value_or(Rid::none);
}

}  // namespace

Look::Look(const Variant& server, const Variant& description)
    : server_(&server),
      given_(rid_field(description, "material")),
      shader_(rid_field(description, "shader")),
      fading_shader_(rid_field(description, "fading_shader")),
      next_pass_(rid_field(description, "next_pass")),
      priority_(description.optional_field<int>("priority").value_or(0)) {
    if (can_be_copied()) {
        const Variant parameters = description["parameters"];
        for (const Variant& name : parameters.call("keys"_name).items()) {
            parameters_.emplace_back(name, parameters[name]);
        }
        own_ = copy(false);
    }
}

OwnedRid Look::copy(bool is_fading) const {
    OwnedRid material(*server_, "material_create"_name);
    material.call("material_set_shader"_name, shader(is_fading));
    for (const auto& [name, value] : parameters_) {
        material.call("material_set_param"_name, name, value);
    }
    if (next_pass_ != Rid::none) {
        material.call("material_set_next_pass"_name, next_pass_);
    }
    if (priority_ != 0) {
        material.call("material_set_render_priority"_name, priority_);
    }
    return material;
}

void Look::set_parameter(const Variant& name, const Variant& value) {
    if (!can_be_copied()) {
        return;
    }
    const std::string text = name.text();
    std::erase_if(parameters_, [&](const auto& entry) { return entry.first.text() == text; });
    parameters_.emplace_back(name, value);
    own_.call("material_set_param"_name, name, value);
}

Appearance Appearance::read(const Variant& server, const Variant& description) {
    Appearance appearance{
        .cast_shadow = description.field<std::int64_t>("cast_shadow"),
        .render_layers = description.field<std::int64_t>("render_layers"),
        .fade_seconds = description.field<double>("fade_seconds"),
        .first_surface_look = description.field<std::uint32_t>("first_surface_look")};
    for (const Variant& look : description["looks"].items()) {
        appearance.looks.emplace_back(server, look);
    }
    for (const Variant& layer : description["foliage"].items()) {
        appearance.foliage.push_back({rid_field(layer, "mesh"), rid_field(layer, "material"),
                                      layer.field<std::int64_t>("cast_shadow")});
    }
    return appearance;
}

}  // namespace karst::godot
