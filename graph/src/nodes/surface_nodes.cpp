// Surfaces: a distance together with its bounds, materials and attributes.
#include <cmath>

#include "core/src/hashing.hpp"
#include "core/src/mesh_distance.hpp"
#include "core/src/text.hpp"
#include "graph/src/compile/resource_pool.hpp"
#include "graph/src/nodes/node_context.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst::graph {
namespace {

PinInfo surface_pin() {
    return required("surface", PinType::surface);
}

/// Cuts a distance off at its bounds. A little way beyond them, it is not computed at all.
Surface bounded(NodeContext& node, Scalar distance, const Value& bounds, Scalar margin) {
    const std::optional<Box> fixed = constant_box(bounds);
    if (fixed && fixed == constant_box(infinite_box())) {
        return {distance};
    }
    // By axes, since a box may be infinite along some.
    const Vector at = node.query().position;
    const auto beyond = [&](std::size_t axis) {
        return max(bounds[axis] - at[axis], at[axis] - bounds[3 + axis]);
    };
    const Scalar outside = max(max(beyond(0), beyond(2)), beyond(1));
    return {select(less(outside, margin), max(distance, outside), outside), bounds};
}

Value lower_mesh_surface(NodeContext& node) {
    const std::shared_ptr<const MeshShape> mesh = node.resource<MeshShape>("mesh");
    const Scalar scale = node.constant("scale", 1e-6F, 1e6F);
    if (mesh == nullptr) {
        return Scalar(0);
    }
    Native native;
    native.values = [mesh](const OperandArrays& at, std::span<float> out,
                           const RunContext& /*context*/) {
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] = distance_in(mesh->grid(), {at[0][i], at[1][i], at[2][i]});
        }
    };
    native.range = [mesh](const OperandRanges& at, const RunContext& /*context*/) {
        const Vec3 low(at[0].min, at[1].min, at[2].min);
        const Vec3 half = (Vec3(at[0].max, at[1].max, at[2].max) - low) / 2.0F;
        const float middle = distance_in(mesh->grid(), low + half);
        const float slack = 1e-5F * (std::abs(middle) + static_cast<float>(mesh->grid().size.x) *
                                                            mesh->grid().spacing);
        const float spread =
            std::hypot(half.x, half.y, half.z) * 1.001F * mesh->steepness() + slack;
        return Interval{middle - spread, middle + spread};
    };
    native.content_hash = [mesh] {
        const MeshShape::Grid& grid = mesh->grid();
        return hash_of(
            hash_floats(std::array{grid.origin.x, grid.origin.y, grid.origin.z, grid.spacing}),
            grid.size.x, grid.size.y, hash_floats(grid.distances));
    };
    const Vector center = node.vector("center");
    const auto limited = [](Scalar x) { return clamp(tame(x), -1e12F, 1e12F); };
    const Vector local = (node.query().position - center) / all(scale);
    const Scalar distance = node.emit_native(
        concat("mesh ", reinterpret_cast<std::uintptr_t>(mesh.get())),
        {limited(local[0]), limited(local[1]), limited(local[2])}, std::move(native));
    const auto corner = [&](const Vec3& point) {
        return center + Vector{point.x, point.y, point.z} * all(scale);
    };
    return Surface{distance * scale,
                   make_box(corner(mesh->bounds().min), corner(mesh->bounds().max))}
        .value();
}

/// Each face is an image seen from outside, with y up; the top and the bottom have x to the right.
Value lower_cubemap_planet(NodeContext& node) {
    const Vector at = node.query().position - node.vector("center");
    const Vector size = abs(at);
    const auto face = [&](std::string_view pin, Scalar right, Scalar down, Scalar depth) {
        const ImageSampler sampler{node.resource<Image>(pin), node.choice<ImageFilter>("filter"),
                                   ImageEdge::clamp};
        if (sampler.image == nullptr) {
            return Scalar(0);
        }
        const auto pixel = [&](Scalar offset, int count) {
            return (clamp(offset / max(depth, 1e-6F), -1, 1) + 1) *
                   (static_cast<float>(count - 1) / 2);
        };
        return node.emit(
            Op::image,
            std::array{pixel(right, sampler.image->width()), pixel(down, sampler.image->height())},
            node.resources().get(sampler));
    };
    const Scalar x = select(less(at[0], 0), face("negative_x", at[2], -at[1], size[0]),
                            face("positive_x", -at[2], -at[1], size[0]));
    const Scalar y = select(less(at[1], 0), face("negative_y", at[0], -at[2], size[1]),
                            face("positive_y", at[0], at[2], size[1]));
    const Scalar z = select(less(at[2], 0), face("negative_z", -at[0], -at[1], size[2]),
                            face("positive_z", at[0], -at[1], size[2]));
    const Scalar height =
        select(less(size[0], max(size[1], size[2])), select(less(size[1], size[2]), z, y), x);
    return Surface{length(at) - node("radius") - node("height") * height}.value();
}

Value lower_merge(NodeContext& node) {
    const Surface a = node.surface("a");
    const Surface b = node.surface("b");
    const Scalar smoothness = node("smoothness");
    const bool subtracts = node.choice<int>("mode") == 1;
    const Scalar facing = subtracts ? -a.distance : a.distance;
    const Scalar share = merge_share(facing, b.distance, smoothness);
    if (node.output() == 1) {
        return share;
    }
    // A cut shows what it cuts into, unless it brings materials of its own.
    Surface cutter = b;
    cutter.materials = subtracts && b.materials.empty() ? a.materials : b.materials;
    Surface merged = blend(a, cutter, share);
    const Scalar joined = smooth_min(facing, b.distance, smoothness);
    merged.distance = subtracts ? -joined : joined;
    merged.bounds =
        subtracts ? a.bounds : extend_box(join_boxes(a.bounds, b.bounds), smoothness * 0.25F);
    return merged.value();
}

/// Defines a node that changes one surface.
template <class Change>
void add_change(NodeRegistry& registry, std::string_view name, std::string_view description,
                std::vector<PinInfo> pins, Change change) {
    pins.insert(pins.begin(), surface_pin());
    registry
        .add(name, description, std::move(pins),
             [change](NodeContext& n) {
                 Surface surface = n.surface("surface");
                 change(n, surface);
                 return surface.value();
             })
        .gives(PinType::surface);
}

void add_sources(NodeRegistry& registry) {
    const auto add = [&](std::string_view name, std::string_view description,
                         std::vector<PinInfo> pins, NodeDefinition::Lower lower) {
        registry.add(name, description, std::move(pins), std::move(lower)).gives(PinType::surface);
    };
    const PinInfo bounds = typed("bounds", PinType::box);
    const PinInfo margin = number("margin", 16);
    add("MakeHeightSurface",
        "Ground up to `height`, cut off at `bounds`. Further than `margin` outside them, it is not "
        "computed.",
        {number("height"), bounds, margin}, [](NodeContext& n) {
            return bounded(n, n.query().position[1] - n("height"), n.value("bounds"), n("margin"))
                .value();
        });
    add("MakeVolumetricSurface", "Matter where `distance` is negative, bounded in the same way.",
        {number("distance"), bounds, margin}, [](NodeContext& n) {
            return bounded(n, n("distance"), n.value("bounds"), n("margin")).value();
        });
    add("MakeSphereSurface", "A ball.", {vector("center"), number("radius", 1)},
        [](NodeContext& n) {
            const Vector center = n.vector("center");
            return Surface{length(n.query().position - center) - n("radius"),
                           extend_box(make_box(center, center), n("radius"))}
                .value();
        });
    add("MakeBoxSurface", "A box, with its edges rounded by `smoothness`.",
        {vector("center"), vector("half_size", Vec3d(1)), number("smoothness")},
        [](NodeContext& n) {
            const Vector center = n.vector("center");
            const Vector half = n.vector("half_size");
            return Surface{box_distance(n.query().position - center, half - all(n("smoothness"))) -
                               n("smoothness"),
                           make_box(center - half, center + half)}
                .value();
        });
    add("CreateVoxelizedMeshSurface",
        "A mesh, baked to distances. Rotate it with QueryWithPosition.",
        {required("mesh", PinType::mesh), vector("center"), constant("scale", 1)},
        lower_mesh_surface);
    std::vector<PinInfo> planet{vector("center"), number("radius", 1000), number("height", 100),
                                filter_pin(ImageFilter::bilinear)};
    for (const std::string_view face :
         {"positive_x", "negative_x", "positive_y", "negative_y", "positive_z", "negative_z"}) {
        planet.push_back(required(face, PinType::image));
    }
    add("MakeCubemapPlanetSurface",
        "A planet of `radius`, raised by `height` times six heightmaps, laid out as in OpenGL.",
        planet, lower_cubemap_planet);
}

void add_operations(NodeRegistry& registry) {
    registry
        .add("MergeSurface",
             "The union of two surfaces, or `a` with `b` cut out. Materials and attributes blend "
             "by `share`.",
             {required("a", PinType::surface), required("b", PinType::surface),
              number("smoothness"), choice("mode", {"union", "subtract"})},
             lower_merge)
        .outputs = {surface_pin(), required("share", PinType::number)};
    add_change(
        registry, "MaskSurface", "The part of a surface that lies inside `mask`.",
        {required("mask", PinType::surface), number("smoothness")}, [](NodeContext& n, Surface& s) {
            s.distance = -smooth_min(-s.distance, -n.surface("mask").distance, n("smoothness"));
        });
    add_change(registry, "InflateSurface", "The surface, moved out by `amount`.",
               {constant("amount", 0)}, [](NodeContext& n, Surface& s) {
                   s.distance = s.distance - n.constant("amount");
                   s.bounds = extend_box(s.bounds, std::max(n.constant("amount"), 0.0F));
               });
    add_change(registry, "DisplaceSurface",
               "The surface, moved out by `amount`, which is limited to `max_amount` either way.",
               {number("amount"), constant("max_amount", 10)}, [](NodeContext& n, Surface& s) {
                   const float most = n.constant("max_amount", 0, far_distance);
                   s.distance = s.distance - clamp(n("amount"), -most, most);
                   s.bounds = extend_box(s.bounds, most);
               });
    add_change(registry, "InvertSurface", "Matter for air, and air for matter.", {},
               [](NodeContext& /*n*/, Surface& s) {
                   s.distance = -s.distance;
                   s.bounds = infinite_box();
               });
    add_change(registry, "SetSurfaceMaterial",
               "The surface, made of `material`: an index, or a blend.",
               {typed("material", PinType::material)}, [](NodeContext& n, Surface& s) {
                   s.materials = NodeContext::object<Materials>(n.value("material"));
               });
    add_change(registry, "SetSurfaceAttribute",
               "The surface with a named number, which its mesh has at every vertex.",
               {required("name", PinType::text), number("value")},
               [](NodeContext& n, Surface& s) { s.attributes[n.text("name")] = n("value"); });
}

void add_readers(NodeRegistry& registry) {
    registry.add("GetSurfaceDistance", "The distance to a surface.", {surface_pin()},
                 [](NodeContext& n) -> Value { return n.surface("surface").distance; });
    registry
        .add("GetSurfaceBounds", "A box that holds a surface's matter.", {surface_pin()},
             [](NodeContext& n) { return n.surface("surface").bounds; })
        .gives(PinType::box);
    registry
        .add("GetSurfaceMaterial", "What a surface is made of.", {surface_pin()},
             [](NodeContext& n) {
                 return Value::holding(PinType::material, n.surface("surface").materials);
             })
        .gives(PinType::material);
    registry.add("GetSurfaceAttribute", "A named number of a surface; 0 if it has none.",
                 {surface_pin(), required("name", PinType::text)}, [](NodeContext& n) -> Value {
                     return n.surface("surface").attributes[n.text("name")];
                 });
    registry
        .add("BlendMaterials", "`a` at a ratio of 0 or less, and `b` at 1 or more.",
             {typed("a", PinType::material), typed("b", PinType::material), number("ratio")},
             [](NodeContext& n) {
                 const auto a = NodeContext::object<Materials>(n.value("a"));
                 const auto b = NodeContext::object<Materials>(n.value("b"));
                 return Value::holding(PinType::material, blend(a, b, clamp(n("ratio"), 0, 1)));
             })
        .gives(PinType::material);
    registry.add("GetMaterialWeight", "How much of one material a blend has.",
                 {typed("material", PinType::material), integer("index", 0)},
                 [](NodeContext& n) -> Value {
                     const auto materials = NodeContext::object<Materials>(n.value("material"));
                     return (materials.empty() ? only_material(0)
                                               : Materials(materials))[n.integer("index")];
                 });
}

}  // namespace

void add_surface_nodes(NodeRegistry& registry) {
    registry.start_group("Surfaces");
    add_sources(registry);
    add_operations(registry);
    add_readers(registry);
}

}  // namespace karst::graph
