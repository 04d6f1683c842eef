#include "integrations/godot/src/voxels/shapes.hpp"

#include "integrations/godot/src/voxels/channel_values.hpp"

namespace karst::godot {
namespace {

Path read_path(const Variant& description) {
    const Variant point_array = description["points"];
    const Variant radius_array = description["radii"];
    const std::span<const Vec3> points = point_array.elements<Vec3>();
    const std::span<const float> radii = radius_array.elements<float>();
    if (points.size() != radii.size()) {
        refuse("the path has ", points.size(), " points and ", radii.size(),
               " radii; give one radius for each point");
    }
    Path path;
    for (std::size_t index = 0; index < points.size(); ++index) {
        path.points.push_back({points[index], static_cast<double>(radii[index])});
    }
    return path;
}

Shape read_shape(const Variant& description) {
    const std::string kind = description["shape"].text();
    if (kind == "sphere") {
        return Sphere{description.field<Vec3>("center"), description.field<double>("radius")};
    }
    if (kind == "box") {
        return description.field<Aabb>("box").box();
    }
    if (kind == "path") {
        return read_path(description);
    }
    if (kind == "mesh") {
        return ScriptClass<BakedShape>::in(description["mesh"]).shape;
    }
    refuse("there is no shape ", quote(kind), "; use sphere, box, path or mesh");
}

/// What brushes and modifiers have in common.
template <class Stamp>
Stamp read_stamp(const Variant& description, decltype(Stamp::mode) last_mode) {
    Stamp stamp{read_shape(description)};
    stamp.mode = static_cast<decltype(Stamp::mode)>(in_range<int>(
        description.field<std::int64_t>("mode"), "the mode", 0, static_cast<int>(last_mode)));
    stamp.transform =
        description.optional_field<Transform3D>("transform").value_or(Transform3D{}).transform();
    stamp.smoothness = description.optional_field<float>("smoothness").value_or(0);
    stamp.material = description.optional_field<std::uint8_t>("material");
    stamp.type = description.optional_field<std::uint16_t>("type");
    return stamp;
}

}  // namespace

void BakedShape::bind() {
    ScriptClass<BakedShape>("KarstNativeShape")
        .method<&BakedShape::bake>("bake", {"faces", "resolution"});
}

bool BakedShape::bake(const Variant& faces, std::int64_t resolution) {
    shape =
        value_of(MeshShape::bake(mesh_of_faces(faces), in_range<int>(resolution, "resolution")));
    return true;
}

Brush read_brush(const Variant& description) {
    auto brush = read_stamp<Brush>(description, BrushMode::grow);
    brush.strength = description.optional_field<float>("strength").value_or(brush.strength);
    brush.falloff = description.optional_field<float>("falloff");
    brush.normal = description.optional_field<Vec3>("normal").value_or(brush.normal);
    brush.amount = description.optional_field<float>("amount").value_or(brush.amount);
    if (const std::optional<Rgba> color = description.optional_field<Rgba>("color")) {
        brush.color = to_color(*color);
    }
    return brush;
}

Modifier read_modifier(const Variant& description) {
    auto modifier = read_stamp<Modifier>(description, ModifierMode::paint);
    modifier.priority = description.optional_field<std::int32_t>("priority").value_or(0);
    return modifier;
}

Mesh mesh_of_faces(const Variant& faces) {
    const std::span<const Vec3> corners = faces.elements<Vec3>();
    Mesh mesh;
    mesh.positions.assign(corners.begin(), corners.end());
    for (std::uint32_t first = 0; first + 2 < corners.size(); first += 3) {
        mesh.indices.insert(mesh.indices.end(), {first, first + 2, first + 1});
    }
    return mesh;
}

}  // namespace karst::godot
