// Curves and images.
#include <numbers>

#include "graph/src/compile/resource_pool.hpp"
#include "graph/src/nodes/node_context.hpp"

namespace karst::graph {
namespace {

Value lower_curve(NodeContext& node) {
    const std::shared_ptr<const Curve> curve = node.resource<Curve>("curve");
    if (curve == nullptr) {
        return Scalar(0);
    }
    return node.emit(Op::curve, std::array{node("x")}, node.resources().get(*curve));
}

Value lower_image(NodeContext& node) {
    const ImageSampler sampler{node.resource<Image>("image"), node.choice<ImageFilter>("filter"),
                               node.choice<ImageEdge>("edge")};
    return node.emit(Op::image, std::array{node("x"), node("y")}, node.resources().get(sampler));
}

/// The projection is godot_voxel's, which takes a cubic for the arcsine.
Value lower_sphere_heightmap(NodeContext& node) {
    const ImageSampler sampler{node.resource<Image>("image"), node.choice<ImageFilter>("filter")};
    if (sampler.image == nullptr) {
        return Scalar(0);
    }
    const Scalar distance = length(node("x"), node("y"), node("z")) + 0.0001F;
    const Scalar sine = node("y") / distance;
    const Scalar u = 0.5F - atan2(node("z"), node("x")) * (0.5F * std::numbers::inv_pi_v<float>);
    const Scalar v = 0.5F - (powi(sine, 3) + sine) * 0.25F;
    const std::array pixel{u * static_cast<float>(sampler.image->width()),
                           v * static_cast<float>(sampler.image->height())};
    const Scalar height = node.emit(Op::image, pixel, node.resources().get(sampler));
    return distance - node("radius") - node("factor") * height;
}

/// Output 0 is the height, and output 1 the box that the ground's surface lies in.
Value lower_heightmap(NodeContext& node) {
    const ImageSampler sampler{node.resource<Image>("image"), node.choice<ImageFilter>("filter"),
                               ImageEdge::clamp};
    if (sampler.image == nullptr) {
        return Scalar(0);
    }
    const Image& image = *sampler.image;
    const Scalar spacing = node("spacing");
    const Scalar half_x = static_cast<float>(image.width() - 1) / 2;
    const Scalar half_z = static_cast<float>(image.height() - 1) / 2;
    const Interval pixels = image.range(0, 0, image.width() - 1, image.height() - 1);
    const Scalar low = node("height") * pixels.min;
    const Scalar high = node("height") * pixels.max;
    const std::array pixel{node("x") / spacing + half_x, node("y") / spacing + half_z};
    return node.pick({node("height") * node.emit(Op::image, pixel, node.resources().get(sampler)),
                      make_box({-half_x * spacing, min(low, high), -half_z * spacing},
                               {half_x * spacing, max(low, high), half_z * spacing})});
}

}  // namespace

void add_lookup_nodes(NodeRegistry& registry) {
    registry.start_group("Curves and images");
    registry
        .add("Curve", "The height of a curve at `x`.",
             {number("x"), required("curve", PinType::curve)}, lower_curve)
        .aliases = {"SampleCurve"};
    registry
        .add("Image",
             "An image's value at pixel `x`, `y`: 0 to 1, or as stored for floats. The `smooth` "
             "filter is a cubic B-spline, which leaves no creases.",
             at_position(2, {required("image", PinType::image), filter_pin(ImageFilter::nearest),
                             choice("edge", {"repeat", "clamp"})}),
             lower_image)
        .aliases = {"Image2D"};
    registry
        .add("SampleHeightmap",
             "`height` times an image that is centred on the origin, with its pixels `spacing` "
             "apart.",
             at_position(2, {required("image", PinType::image), number("spacing", 1),
                             number("height", 100), filter_pin(ImageFilter::smooth)}),
             lower_heightmap)
        .outputs = {required("height", PinType::number), required("bounds", PinType::box)};
    registry
        .add("SdfSphereHeightmap", "A planet of `radius`, raised by `factor` times a panorama.",
             at_position(3, {required("image", PinType::image), number("radius", 10),
                             number("factor", 1), filter_pin(ImageFilter::bilinear)}),
             lower_sphere_heightmap)
        .outputs = numbers({"sdf"});
}

}  // namespace karst::graph
