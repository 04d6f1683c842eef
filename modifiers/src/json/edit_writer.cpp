#include "core/src/base64.hpp"
#include "core/src/fail.hpp"
#include "modifiers/src/json/edit_format.hpp"
#include "modifiers/src/stroke.hpp"

namespace karst::modifiers {
namespace {

using graph::Json;
using graph::JsonArray;

class EditWriter {
public:
    explicit EditWriter(const ShapeLibrary& shapes) : shapes_(shapes) {
        put("karst", graph::format_version);
    }

    Result<> write(const Brush& brush) {
        const Brush usual;
        put("op", shape_names[brush.shape.index()]);
        put("mode", mode_names[static_cast<std::size_t>(brush.mode)]);
        KARST_TRY(std::visit([this](const auto& shape) { return this->write_shape(shape); },
                             brush.shape));
        put_unless("position", brush.transform.origin, usual.transform.origin);
        if (const auto& [x, y, z] = brush.transform.basis;
            brush.transform.basis != usual.transform.basis) {
            put("basis", Json{JsonArray{graph::to_json(x), graph::to_json(y), graph::to_json(z)}});
        }
        put_unless("strength", brush.strength, usual.strength);
        put("falloff", brush.falloff);
        put_unless("smoothness", brush.smoothness, usual.smoothness);
        put("material", brush.material);
        put("type", brush.type);
        put("color", brush.color);
        put_unless("normal", brush.normal, usual.normal);
        put_unless("amount", brush.amount, usual.amount);
        return {};
    }

    Result<> write(const SetVoxel& set) {
        put("op", "set");
        put("position", set.position);
        if (set.sdf) {
            put("sdf", std::clamp(*set.sdf, -far_distance, far_distance));
        }
        put("type", set.type);
        if (set.materials) {
            JsonArray blend;
            for (const auto& half : {set.materials->indices, set.materials->weights}) {
                for (const double number : half) {
                    blend.push_back({number});
                }
            }
            put("materials", Json{std::move(blend)});
        }
        put("color", set.color);
        put("data", set.data);
        return {};
    }

    Result<> write(const Paste& paste) {
        put("op", "paste");
        put("position", paste.position);
        put("voxels", write_voxels(paste));
        return {};
    }

    Result<> write(const Freeze& freeze) {
        put("op", "freeze");
        return write_shape(freeze.box);
    }

    Result<> write(const Attach& attach) {
        put("op", "attach");
        put("position", attach.position);
        put("base64", encode_base64(attach.bytes));
        return {};
    }

    Result<> write(const ChangeInstance& change) {
        put("op", "instance");
        put("id", Json{concat(change.id)});  // As text, since JSON numbers hold 53 bits.
        put("home", change.home);
        put("removed", Json{change.removed});
        if (change.scale) {
            put("scale", Vec3d(*change.scale));
        }
        if (change.data) {
            graph::JsonArray numbers;
            for (const float number : *change.data) {
                numbers.push_back({graph::shortest(number)});
            }
            put("data", Json{std::move(numbers)});
        }
        return {};
    }

    graph::JsonObject object;

private:
    template <class T>
    void put(const char* key, const T& value) {
        if constexpr (std::is_same_v<T, Json>) {
            object.push_back({key, value});
        } else if constexpr (std::is_same_v<T, float>) {
            object.push_back({key, {graph::shortest(value)}});
        } else if constexpr (std::is_arithmetic_v<T>) {
            object.push_back({key, {static_cast<double>(value)}});
        } else if constexpr (std::is_convertible_v<T, std::string_view>) {
            object.push_back({key, {std::string(value)}});
        } else {
            object.push_back({key, graph::to_json(value)});
        }
    }

    template <class T>
    void put(const char* key, const std::optional<T>& value) {
        if (value) {
            put(key, *value);
        }
    }

    template <class T>
    void put_unless(const char* key, const T& value, const T& usual) {
        if (value != usual) {
            put(key, value);
        }
    }

    template <class Pointer>
    bool put_name(const Pointer& shape) {
        const auto named = std::find_if(shapes_.begin(), shapes_.end(), [&](const auto& entry) {
            const auto* const known = std::get_if<Pointer>(&entry.second);
            return known != nullptr && *known == shape;
        });
        if (named != shapes_.end()) {
            put("name", named->first);
        }
        return named != shapes_.end();
    }

    Result<> write_shape(const Sphere& sphere) {
        put("center", sphere.center);
        put("radius", sphere.radius);
        return {};
    }

    Result<> write_shape(const Box& box) {
        put("min", box.min);
        put("max", box.max);
        return {};
    }

    Result<> write_shape(const Capsule& capsule) {
        put("from", capsule.from);
        put("to", capsule.to);
        put("radius", capsule.radius);
        return {};
    }

    Result<> write_shape(const Path& path) {
        JsonArray points;
        JsonArray radii;
        for (const Sphere& point : path.points) {
            points.push_back(graph::to_json(point.center));
            radii.push_back({point.radius});
        }
        put("points", Json{std::move(points)});
        put("radius", Json{std::move(radii)});
        return {};
    }

    Result<> write_shape(const MeshShape::Pointer& mesh) {
        if (!put_name(mesh)) {
            put("grid", graph::write_grid(mesh->grid()));
        }
        return {};
    }

    Result<> write_shape(const GraphShape::Pointer& shape) {
        if (put_name(shape)) {
            return {};
        }
        graph::JsonObject parameters;
        for (const auto& [name, value] : shape->parameters()) {
            parameters.push_back({name, {value}});
        }
        KARST_ASSIGN(const Json source, graph::write_graph(shape->graph(), {}));
        put("graph", source);
        put("parameters", Json{std::move(parameters)});
        return write_shape(shape->bounds());
    }

    const ShapeLibrary& shapes_;
};

}  // namespace
}  // namespace karst::modifiers

namespace karst {

Result<std::string> edit_to_json(const Edit& edit, const ShapeLibrary& shapes) {
    return public_call([&]() -> Result<std::string> {
        // The world that it is for is not known, so it may lie as far out as in any.
        const modifiers::StrokeRules rules{.precision = Precision::doubles};
        KARST_TRY(modifiers::Stroke::create(edit, rules));
        modifiers::EditWriter writer(shapes);
        KARST_TRY(std::visit([&](const auto& kind) { return writer.write(kind); }, edit));
        return graph::format_json_line({std::move(writer.object)});
    });
}

}  // namespace karst
