// Rotations, transforms and boxes. A transform is a position, a rotation and a scale.
#include <numbers>

#include "graph/src/nodes/node_context.hpp"

namespace karst::graph {
namespace {

Value rotation_of(const Value& transform) {
    return {PinType::rotation, {transform[3], transform[4], transform[5], transform[6]}};
}

Vector transformed(const Value& transform, const Vector& point) {
    return transform.vector() + rotate(rotation_of(transform), point * transform.vector(7));
}

Value lower_inverse_transform(NodeContext& node) {
    const Value transform = node.value("transform");
    const Value back(PinType::rotation, {transform[3], transform[4], transform[5], -transform[6]});
    return rotate(back, node.vector("position") - transform.vector()) / transform.vector(7);
}

Value lower_break_rotation(NodeContext& node) {
    const Value q = node.value("rotation");
    const Scalar sine = 2 * (q[3] * q[1] - q[2] * q[0]);
    const Vector radians{
        atan2(2 * (q[3] * q[0] + q[1] * q[2]), 1 - 2 * (q[0] * q[0] + q[1] * q[1])),
        atan2(sine, sqrt((1 - sine) * (1 + sine))),
        atan2(2 * (q[3] * q[2] + q[0] * q[1]), 1 - 2 * (q[1] * q[1] + q[2] * q[2]))};
    return radians[node.output()] * (180 / std::numbers::pi_v<float>);
}

/// Half way between no rotation and twice the wanted one. Straight down, any axis will do.
Value lower_rotation_from_up(NodeContext& node) {
    const Vector up = normalize(node.vector("up"));
    const Scalar size = length(up[2], up[0], 1 + up[1]);
    const Scalar is_down = less(size, 1e-6F);
    return {PinType::rotation,
            {select(is_down, 1, up[2] / size), 0, select(is_down, 0, -up[0] / size),
             select(is_down, 0, (1 + up[1]) / size)}};
}

Value lower_transform_box(NodeContext& node) {
    const Value transform = node.value("transform");
    const Value box = node.value("box");
    const Vector middle = transformed(transform, (box.vector() + box.vector(3)) * all(0.5F));
    Vector half = all(0);
    for (std::size_t axis = 0; axis < half.size(); ++axis) {
        Vector along = all(0);
        along[axis] = (box[3 + axis] - box[axis]) * 0.5F * transform[7 + axis];
        half = half + abs(rotate(rotation_of(transform), along));
    }
    return make_box(middle - half, middle + half);
}

void add_rotations(NodeRegistry& registry) {
    const PinInfo rotation = typed("rotation", PinType::rotation);
    registry
        .add("MakeQuaternion", "A rotation by degrees about x, then y, then z.",
             {number("x"), number("y"), number("z")},
             [](NodeContext& n) {
                 return make_rotation({n("x"), n("y"), n("z")});
             })
        .gives(PinType::rotation);
    registry
        .add("BreakQuaternion", "The degrees that MakeQuaternion would take.", {rotation},
             lower_break_rotation)
        .outputs = numbers({"x", "y", "z"});
    registry
        .add("MakeRotationFromUp", "The shortest rotation that takes the y axis to `up`.",
             {vector("up", {0, 1, 0})}, lower_rotation_from_up)
        .gives(PinType::rotation);
    registry
        .add("CombineRotation", "`first`, and `then` after it.",
             {typed("first", PinType::rotation), typed("then", PinType::rotation)},
             [](NodeContext& n) { return combine_rotations(n.value("first"), n.value("then")); })
        .gives(PinType::rotation);
    registry
        .add(
            "RotateVector", "The vector, rotated.", {rotation, vector("vector")},
            [](NodeContext& n) -> Value { return rotate(n.value("rotation"), n.vector("vector")); })
        .gives(PinType::vector);
}

void add_transforms(NodeRegistry& registry) {
    const PinInfo transform = typed("transform", PinType::transform);
    registry
        .add("MakeTransform", "Scales, then rotates, then moves.",
             {vector("position"), typed("rotation", PinType::rotation), vector("scale", Vec3d(1))},
             [](NodeContext& n) {
                 const Vector at = n.vector("position");
                 const Value turn = n.value("rotation");
                 const Vector size = n.vector("scale");
                 return Value(PinType::transform, {at[0], at[1], at[2], turn[0], turn[1], turn[2],
                                                   turn[3], size[0], size[1], size[2]});
             })
        .gives(PinType::transform);
    registry
        .add("BreakTransform", "Takes a transform apart.", {transform},
             [](NodeContext& n) {
                 const Value whole = n.value("transform");
                 return n.pick({whole.vector(), rotation_of(whole), whole.vector(7)});
             })
        .outputs = {required("position", PinType::vector), required("rotation", PinType::rotation),
                    required("scale", PinType::vector)};
    registry
        .add("TransformLocation", "Where the transform takes a point.",
             {transform, at_query("position")},
             [](NodeContext& n) -> Value {
                 return transformed(n.value("transform"), n.vector("position"));
             })
        .gives(PinType::vector);
    registry
        .add("InverseTransformLocation", "The point that the transform takes to `position`.",
             {transform, at_query("position")}, lower_inverse_transform)
        .gives(PinType::vector);
}

void add_boxes(NodeRegistry& registry) {
    const PinInfo box = typed("box", PinType::box);
    registry
        .add("MakeBox", "A box from its lowest and highest corners.",
             {vector("min"), vector("max")},
             [](NodeContext& n) { return make_box(n.vector("min"), n.vector("max")); })
        .gives(PinType::box);
    registry
        .add("MakeBoxFromRadius", "The box round a ball.", {vector("center"), number("radius", 1)},
             [](NodeContext& n) {
                 return extend_box(make_box(n.vector("center"), n.vector("center")), n("radius"));
             })
        .gives(PinType::box);
    registry
        .add("MakeInfiniteBox", "All of space.", {},
             [](NodeContext& /*n*/) { return infinite_box(); })
        .gives(PinType::box);
    registry
        .add("BreakBox", "A box's lowest and highest corners.", {box},
             [](NodeContext& n) -> Value { return n.value("box").vector(3 * n.output()); })
        .outputs = {required("min", PinType::vector), required("max", PinType::vector)};
    registry
        .add("ExtendBox", "The box, larger by `margin` on every side.", {box, number("margin")},
             [](NodeContext& n) { return extend_box(n.value("box"), n("margin")); })
        .gives(PinType::box);
    registry
        .add("TransformBox", "The smallest box that holds a box once it is transformed.",
             {typed("transform", PinType::transform), box}, lower_transform_box)
        .gives(PinType::box);
    registry.add(
        "IsInBox", "1 where `position` lies in the box, else 0.", {box, at_query("position")},
        [](NodeContext& n) -> Value { return n.is_inside(n.vector("position"), n.value("box")); });
}

}  // namespace

void add_spatial_nodes(NodeRegistry& registry) {
    registry.start_group("Rotations, transforms and boxes");
    add_rotations(registry);
    add_transforms(registry);
    add_boxes(registry);
}

}  // namespace karst::graph
