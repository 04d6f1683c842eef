#include "formats/src/godot/scene/block_models.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "formats/src/godot/scene/meshes.hpp"
#include "mesher/src/blocky/quarter_turns.hpp"

namespace karst::formats::godot {
namespace {

using graph::Json;
using graph::JsonArray;
using graph::JsonObject;
using mesher::turned;

enum class Geometry : std::uint8_t { none, cube, mesh, fluid };

Geometry geometry_of(Object& model) {
    if (model.type() == "VoxelBlockyModelCube") {
        return Geometry::cube;
    }
    if (model.type() == "VoxelBlockyModelMesh") {
        return Geometry::mesh;
    }
    if (model.type() == "VoxelBlockyModelFluid") {
        return Geometry::fluid;
    }
    return static_cast<Geometry>(model.whole("geometry_type", 0, 0, 2));
}

/// The turns that do what one of godot_voxel's 24 orthogonal bases does.
Vec3i turns_of_basis(int index) {
    // Where each takes the x axis, and the y axis: 1 is x, 2 is y and 3 is z.
    constexpr std::array<int, 24> x_axes{1, -2, -1, 2, 1, 3,  -1, -3, 1, 2, -1, -2,
                                         1, -3, -1, 3, 3, -2, -3, 2,  3, 2, -3, -2};
    constexpr std::array<int, 24> y_axes{2, 1, -2, -1, -3, 1, 3,  -1, -2, 1, 2, -1,
                                         3, 1, -3, -1, 2,  3, -2, -3, -2, 3, 2, -3};
    const auto axis = [](int code) {
        Vec3 vector(0);
        vector[std::abs(code) - 1] = code > 0 ? 1 : -1;
        return vector;
    };
    Vec3i turns(0);
    for (int choice = 0; choice < 64; ++choice) {
        turns = {choice % 4, choice / 4 % 4, choice / 16};
        if (turned({1, 0, 0}, turns) == axis(x_axes[index]) &&
            turned({0, 1, 0}, turns) == axis(y_axes[index])) {
            break;
        }
    }
    return turns;
}

Json to_boxes(std::span<const Box> boxes) {
    JsonArray list;
    for (const Box& box : boxes) {
        list.push_back({JsonArray{graph::to_json(box.min), graph::to_json(box.max)}});
    }
    return {list};
}

class ModelConverter {
public:
    ModelConverter(Conversion& conversion, Materials& materials, Object& model,
                   const ModelSurroundings& surroundings)
        : conversion_(conversion),
          materials_(materials),
          model_(model),
          surroundings_(surroundings),
          geometry_(geometry_of(model)),
          tint_(model.vector("color", glm::dvec4(1))) {}

    Result<JsonObject> convert(const std::string& name) {
        if (geometry_ == Geometry::none) {
            block_ = empty_block();
        } else if (geometry_ == Geometry::mesh) {
            KARST_TRY(add_mesh(name));
        } else {
            KARST_TRY(add_cube());
        }
        turns_ = turns_of_basis(model_.whole("mesh_ortho_rotation_index", 0, 0, 23));
        if (turns_ != Vec3i(0)) {
            block_.push_back({"rotation", graph::to_json(turns_)});
        }
        add_collision();
        return std::move(block_);
    }

private:
    const Look& choose_look(Object* brought_along) {
        Object* const own = conversion_.follow(model_, "material_override_0");
        for (Object* const material : {surroundings_.material_override, own, brought_along,
                                       surroundings_.fallback_material}) {
            if (material != nullptr) {
                return materials_.look_of(material);
            }
        }
        return materials_.look_of(nullptr);
    }

    Result<> add_cube() {
        Object* const fluid =
            geometry_ == Geometry::fluid ? conversion_.follow(model_, "fluid") : nullptr;
        const Look& look =
            choose_look(fluid != nullptr ? conversion_.follow(*fluid, "material") : nullptr);
        const auto size_of = [](const glm::dvec2& given, double least) {
            return glm::ivec2(glm::clamp(given, least, 65536.0));
        };
        const glm::ivec2 tiles =
            size_of(model_.vector("atlas_size_in_tiles",
                                  glm::dvec2(fluid != nullptr ? 1 : surroundings_.atlas_size)),
                    1);
        // godot_voxel's left is +x.
        constexpr std::array<std::array<std::string_view, 2>, 6> sides{{{"-x", "right"},
                                                                        {"+x", "left"},
                                                                        {"bottom", "bottom"},
                                                                        {"top", "top"},
                                                                        {"-z", "back"},
                                                                        {"+z", "front"}}};
        JsonObject textures;
        for (const auto& [ours, theirs] : sides) {
            const glm::dvec2 early = model_.vector(concat("cube_tiles/", theirs), glm::dvec2(0));
            const glm::ivec2 tile = size_of(model_.vector(concat("tile_", theirs), early), -65536);
            KARST_ASSIGN(std::string texture, materials_.texture(look, tint_, tile, tiles));
            textures.push_back({std::string(ours), {std::move(texture)}});
        }
        const auto is_like_first = [&](const graph::JsonMember& side) {
            return *side.value.as<std::string>() == *textures[0].value.as<std::string>();
        };
        const bool is_even = std::all_of(textures.begin(), textures.end(), is_like_first);
        block_.push_back({"texture", is_even ? textures[0].value : Json{textures}});
        add_opacity(look);
        const double height = std::clamp(model_.number("height", 1), 0.01, 1.0);
        if (height < 1) {
            block_.push_back({"model", to_boxes(std::array{Box{Vec3d(0), {1, height, 1}}})});
            block_.push_back({"joins", {true}});
        }
        return {};
    }

    /// A mesh that cannot be had leaves a cube, so that the block is still there to see.
    Result<> add_mesh(const std::string& name) {
        Object* const resource =
            conversion_.follow(model_, model_.has("mesh") ? "mesh" : "custom_mesh");
        std::optional<Mesh> mesh =
            resource != nullptr ? read_mesh(conversion_, *resource, model_.type()) : std::nullopt;
        const auto is_far = [](const Vec3& point) {
            return glm::distance(point, Vec3(0.5F)) > 1.99F;
        };
        if (mesh && std::any_of(mesh->positions.begin(), mesh->positions.end(), is_far)) {
            conversion_.leave_out(model_.type(), concat("the mesh of ", quote(name),
                                                        " (it reaches far outside its block)"));
            mesh.reset();
        }
        const Look& look =
            choose_look(resource != nullptr ? material_of_mesh(conversion_, *resource) : nullptr);
        KARST_ASSIGN(std::string texture, materials_.texture(look, tint_));
        block_.push_back({"texture", {std::move(texture)}});
        add_opacity(look);
        if (mesh) {
            mesh->colors.clear();
            if (look.is_double_sided) {
                const std::vector<std::uint32_t> fronts = mesh->indices;
                mesh->indices.insert(mesh->indices.end(), fronts.rbegin(), fronts.rend());
            }
            block_.push_back({"model", {conversion_.add_asset(name, ".obj", to_obj(*mesh))}});
            block_.push_back({"joins", {true}});
        }
        return {};
    }

    /// godot_voxel says by the model what is hidden, and by the material what shows through.
    void add_opacity(const Look& look) {
        const bool shows_others = model_.number("transparency_index", 0) > 0 ||
                                  model_.flag("transparent", false) || geometry_ == Geometry::fluid;
        const bool hides_nothing = !model_.flag("culls_neighbors", true);
        const bool is_see_through = look.opacity != Opacity::opaque &&
                                    (geometry_ == Geometry::mesh || look.color.w * tint_.w < 1);
        if (hides_nothing || shows_others || is_see_through) {
            const bool blends = look.opacity == Opacity::transparent ||
                                (look.opacity == Opacity::opaque && !hides_nothing);
            block_.push_back({"opacity", {blends ? "transparent" : "cutout"}});
        }
        if (!look.name.empty()) {
            block_.push_back({"material", {look.name}});
        }
    }

    /// godot_voxel has boxes for its box mover and triangles for physics. Karst has boxes for both.
    void add_collision() {
        const bool is_solid = model_.flag("collision_enabled_0", geometry_ != Geometry::fluid);
        const bool has_boxes = model_.has("collision_aabbs");
        std::vector<Box> boxes;
        for (const Value& item : model_.take("collision_aabbs").items) {
            const std::vector<double> parts =
                Object::numbers_of(item, 6).value_or(std::vector(6, 0.0));
            const Vec3d corner(parts[0], parts[1], parts[2]);
            const Box given{corner, corner + Vec3d(parts[3], parts[4], parts[5])};
            const Box inside{glm::clamp(given.min, 0.0, 1.0), glm::clamp(given.max, 0.0, 1.0)};
            if (inside.expanded(1e-4).joined(given) != inside.expanded(1e-4)) {
                conversion_.leave_out(model_.type(), "collision_aabbs beyond the block");
            }
            if (glm::all(glm::lessThan(inside.min, inside.max))) {
                boxes.push_back(before_turning(inside));
            }
        }
        if (!is_solid || has_boxes) {
            block_.push_back({"collision", to_boxes(is_solid ? boxes : std::vector<Box>())});
        }
        if (is_solid && boxes.empty() && geometry_ == Geometry::mesh) {
            conversion_.leave_out(
                model_.type(),
                "collision with the triangles of a mesh that has no collision_aabbs");
        }
    }

    /// Karst turns a block's boxes with it, and godot_voxel does not.
    [[nodiscard]] Box before_turning(const Box& box) const {
        const auto back = [&](const Vec3d& point) {
            Vec3d earlier(0);
            for (int axis = 0; axis < 3; ++axis) {
                Vec3 unit(0);
                unit[axis] = 1;
                const Vec3d now(turned(unit, turns_));
                // Along a reversed axis, a place counts from 1.
                earlier[axis] = glm::dot(now, point) + (now.x + now.y + now.z < 0 ? 1 : 0);
            }
            return Box{earlier, earlier};
        };
        return back(box.min).joined(back(box.max));
    }

    Conversion& conversion_;
    Materials& materials_;
    Object& model_;
    const ModelSurroundings& surroundings_;
    const Geometry geometry_;
    const glm::dvec4 tint_;
    Vec3i turns_{0};
    JsonObject block_;
};

}  // namespace

Result<JsonObject> convert_model(Conversion& conversion, Materials& materials, Object& model,
                                 const std::string& name, const ModelSurroundings& surroundings) {
    return ModelConverter(conversion, materials, model, surroundings).convert(name);
}

JsonObject empty_block() {
    return {{"opacity", {"cutout"}}, {"model", {JsonArray{}}}};
}

}  // namespace karst::formats::godot
