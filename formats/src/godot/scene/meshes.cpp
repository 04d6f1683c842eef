#include "formats/src/godot/scene/meshes.hpp"

#include <algorithm>
#include <cmath>

#include "formats/src/files.hpp"
#include "formats/src/godot/scene/array_mesh.hpp"
#include "formats/src/godot/scene/primitive_meshes.hpp"
#include "karst/formats/mesh_files.hpp"

namespace karst::formats::godot {
namespace {

/// Godot's importer may scale and move an OBJ, by the settings in a file beside it.
void apply_import_settings(const FileSource& files, const std::filesystem::path& path, Mesh& mesh) {
    const Result<std::vector<Section>> sections =
        files.read(std::filesystem::path(path) += ".import").and_then(parse_sections);
    for (const Section& section : sections.value_or(std::vector<Section>())) {
        const auto setting = [&](std::string_view key, double fallback) {
            const std::vector<double> parts =
                Object::numbers_of(section.properties[key], 3).value_or(std::vector(3, fallback));
            return Vec3(parts[0], parts[1], parts[2]);
        };
        const Vec3 scale = setting("scale_mesh", 1);
        const Vec3 offset = setting("offset_mesh", 0);
        for (Vec3& position : mesh.positions) {
            position = position * scale + offset;
        }
    }
}

Result<Mesh> triangles_of(const FileSource& files, Object& resource) {
    const std::filesystem::path& path = resource.resource().path;
    if (resource.resource().section == nullptr) {
        KARST_ASSIGN(Mesh mesh, load_mesh(files, path));
        apply_import_settings(files, path, mesh);
        return mesh;
    }
    if (std::optional<Mesh> mesh = primitive_mesh(resource)) {
        return std::move(*mesh);
    }
    if (resource.type() != "ArrayMesh") {
        return fail("Karst does not make a ", printable(resource.type()), "; export it as an OBJ");
    }
    resource.skip({"blend_shape_mode", "shadow_mesh", "lightmap_size_hint"});
    Mesh mesh;
    for (const Value& surface : resource.take("_surfaces").items) {
        KARST_TRY(append_surface(surface, mesh));
    }
    return mesh;
}

}  // namespace

std::optional<Mesh> read_mesh(Conversion& conversion, Object& resource, const std::string& owner) {
    Result<Mesh> mesh = triangles_of(conversion.project().source(), resource);
    const auto is_finite = [](const Vec3& point) {
        return std::isfinite(point.x + point.y + point.z);
    };
    if (mesh && (mesh->empty() ||
                 !std::all_of(mesh->positions.begin(), mesh->positions.end(), is_finite))) {
        mesh = fail("it has no triangles, or vertices that are not numbers");
    }
    if (!mesh) {
        conversion.leave_out(owner, concat("a mesh (", mesh.error().message, ')'));
        return std::nullopt;
    }
    return std::move(*mesh);
}

Object* material_of_mesh(Conversion& conversion, Object& resource) {
    if (resource.has("material")) {
        return conversion.follow(resource, "material");
    }
    const std::vector<Value>& surfaces = resource.take("_surfaces").items;
    return surfaces.empty() ? nullptr
                            : conversion.follow(resource, "_surfaces", surfaces[0]["material"]);
}

std::string to_obj(const Mesh& mesh) {
    std::string text;
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        const Vec3& at = mesh.positions[i];
        text += concat("v ", at.x, ' ', at.y, ' ', at.z);
        if (!mesh.colors.empty()) {
            const Color& color = mesh.colors[i];
            const Vec3 shares = Vec3(color.red, color.green, color.blue) / 255.0F;
            text += concat(' ', shares.x, ' ', shares.y, ' ', shares.z);
        }
        text += '\n';
    }
    for (const BlockVertex& vertex : mesh.block_vertices) {
        text += concat("vt ", vertex.u, ' ', 1 - vertex.v, '\n');
    }
    for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
        const std::uint32_t number = mesh.indices[i] + 1;
        text += concat(i % 3 == 0 ? "f " : " ", number);
        if (!mesh.block_vertices.empty()) {
            text += concat('/', number);
        }
        text += i % 3 == 2 ? "\n" : "";
    }
    return text;
}

}  // namespace karst::formats::godot
