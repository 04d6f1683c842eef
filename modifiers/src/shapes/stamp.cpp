#include "modifiers/src/shapes/stamp.hpp"

#include <glm/geometric.hpp>
#include <limits>

#include "core/src/fail.hpp"
#include "core/src/mesh_distance.hpp"
#include "core/src/scratch.hpp"
#include "core/src/voxel_range.hpp"

namespace karst::modifiers {
namespace {

struct Buffers {
    std::array<std::vector<float>, 3> local;
    std::array<std::vector<float>, 3> steps;
    std::vector<float> row_starts;

    Points points(std::size_t count) {
        for (std::vector<float>& axis : local) {
            axis.resize(std::max(axis.size(), count));
        }
        return {local[0].data(), local[1].data(), local[2].data()};
    }
};

Box transformed(const Box& box, const Transform& transform) {
    Vec3d half(0);
    for (int axis = 0; axis < 3; ++axis) {
        half += glm::abs(transform.basis[axis]) * (box.size()[axis] / 2);
    }
    return {transform(box.center()) - half, transform(box.center()) + half};
}

Result<Box> bounds_of(const Path& path, Precision precision) {
    constexpr std::size_t most_points = 1024;
    if (path.points.empty() || path.points.size() > most_points) {
        return fail("the path has ", path.points.size(), " points; give it 1 to ", most_points);
    }
    std::optional<Box> bounds;
    for (const Sphere& point : path.points) {
        if (!(point.radius > 0)) {
            return fail("the radius is ", point.radius, "; use a number above 0");
        }
        const Box ball = Box{point.center, point.center}.expanded(point.radius);
        if (!is_in_world(ball, precision)) {
            return ball;  // The caller refuses it. Joining would hide a NaN.
        }
        bounds = bounds.value_or(ball).joined(ball);
    }
    return *bounds;
}

tl::unexpected<Error> refuse_place(Precision precision) {
    return fail("the shape is not a number, is inside out, or is too far out; keep it within ",
                max_coordinate_for(precision), " voxels of the origin, with min below max");
}

}  // namespace

Result<Stamp> Stamp::create(Shape shape, const Transform& transform, float smoothness,
                            Interval shell, SimdLevel simd, Precision precision) {
    Stamp stamp;
    stamp.precision_ = precision;
    stamp.kernels_ = &kernels_for(simd);
    KARST_ASSIGN(const Box local, stamp.adopt(std::move(shape)));
    KARST_TRY(stamp.place(local, transform));
    stamp.margin_ = 1.25F * smoothness + std::clamp(stamp.thickness_ / 3, shell.min, shell.max);
    const double local_margin =
        stamp.graph_ ? 0 : static_cast<double>(stamp.margin_ / stamp.scale_);
    // The allowance keeps rounding from putting a voxel with an effect outside the reach.
    stamp.reach_ = transformed(local.expanded(local_margin), transform);
    stamp.reach_ = stamp.reach_.expanded(1e-5 * glm::length(stamp.reach_.size()));
    return stamp;
}

/// Returns its bounds in its own space.
Result<Box> Stamp::adopt(Shape shape) {
    if (const auto* const sphere = std::get_if<Sphere>(&shape)) {
        shape = Path{{*sphere}};
    } else if (const auto* const capsule = std::get_if<Capsule>(&shape)) {
        shape = Path{{{capsule->from, capsule->radius}, {capsule->to, capsule->radius}}};
    }
    Box bounds;
    const auto* const path = std::get_if<Path>(&shape);
    if (path != nullptr) {
        KARST_ASSIGN(bounds, bounds_of(*path, precision_));
        anchor_ = bounds.center();
    } else if (const auto* const box = std::get_if<Box>(&shape)) {
        bounds = *box;
        anchor_ = bounds.center();
        half_size_ = bounds.size() / 2.0;
    } else if (const auto* const mesh = std::get_if<MeshShape::Pointer>(&shape); mesh && *mesh) {
        mesh_ = *mesh;
        bounds = mesh_->bounds();
        steepness_ = mesh_->steepness();
    } else if (const auto* const graph = std::get_if<GraphShape::Pointer>(&shape);
               graph && *graph) {
        graph_ = *graph;
        bounds = graph_->bounds();
    } else {
        return fail("the shape is a null pointer; create it first");
    }
    if (!is_in_world(bounds, precision_)) {
        return refuse_place(precision_);
    }
    const Vec3 half(bounds.size() / 2.0);
    thickness_ = path != nullptr ? 0 : std::min({half.x, half.y, half.z});
    for (std::size_t i = 0;
         path != nullptr && i < std::max<std::size_t>(path->points.size() - 1, 1); ++i) {
        const Sphere& from = path->points[i];
        const Sphere& to = path->points[std::min(i + 1, path->points.size() - 1)];
        const Segment& segment = segments_.emplace_back(
            Segment{from.center - anchor_, to.center - from.center, static_cast<float>(from.radius),
                    static_cast<float>(to.radius - from.radius)});
        thickness_ = std::max({thickness_, segment.radius, segment.radius + segment.growth});
        steepness_ = std::max(
            steepness_, 1 + std::abs(segment.growth) / std::max(glm::length(segment.along), 1e-6F));
    }
    if (is_long_path()) {
        finder_ = SegmentFinder(segments_);
    }
    return bounds;
}

Result<> Stamp::place(const Box& local, const Transform& transform) {
    const auto& [x, y, z] = transform.basis;
    const double volume = glm::dot(x, glm::cross(y, z));
    const Vec3d lengths(glm::length(x), glm::length(y), glm::length(z));
    const auto [shortest, longest] = std::minmax({lengths.x, lengths.y, lengths.z});
    if (!(std::abs(volume) > 1e-3 * lengths.x * lengths.y * lengths.z) || !(shortest > 1e-6) ||
        longest > 1e4 * shortest) {
        return fail("the transform is singular or not a number; give it three independent axes ",
                    "that differ in length by at most 10,000 times");
    }
    inverse_ = {glm::cross(y, z) / volume, glm::cross(z, x) / volume, glm::cross(x, y) / volume};
    anchor_ = transform(anchor_);
    scale_ = static_cast<float>(shortest);
    thickness_ *= scale_;
    // No direction is stretched more than the rows of the inverse allow.
    double stretch = 0;
    for (const Vec3d& row : inverse_) {
        stretch = std::max(stretch, std::abs(glm::dot(row, inverse_[0])) +
                                        std::abs(glm::dot(row, inverse_[1])) +
                                        std::abs(glm::dot(row, inverse_[2])));
    }
    steepness_ *= static_cast<float>(std::sqrt(stretch) * shortest);
    bounds_ = transformed(local, transform);
    return is_in_world(bounds_, precision_) ? Result<>() : refuse_place(precision_);
}

float Stamp::term(int local_axis, int world_axis, double coordinate) const {
    return static_cast<float>(inverse_[local_axis][world_axis] *
                              (coordinate - anchor_[world_axis]));
}

/// Gives `visit` the number of each layer, and its points in the shape's space.
template <class Visit>
void Stamp::for_each_layer(const BlockRequest& block, const Visit& visit) const {
    const Scratch<Buffers> buffers;
    const auto columns = static_cast<std::size_t>(block.size.x);
    const auto rows = static_cast<std::size_t>(block.size.z);
    const Points points = buffers->points(rows * columns);
    buffers->row_starts.resize(rows);
    for (int axis = 0; axis < 3; ++axis) {
        buffers->steps[axis].resize(columns);
        for (int x = 0; x < block.size.x; ++x) {
            buffers->steps[axis][x] = term(axis, 0, block.position({x, 0, 0}).x);
        }
    }
    for (int y = 0; y < block.size.y; ++y) {
        for (int axis = 0; axis < 3; ++axis) {
            // Without a tilt, only the heights change from one layer to the next.
            if (y > 0 && inverse_[axis].y == 0) {
                continue;
            }
            for (int z = 0; z < block.size.z; ++z) {
                const Vec3i start = block.position({0, y, z});
                buffers->row_starts[z] = term(axis, 1, start.y) + term(axis, 2, start.z);
            }
            kernels_->fill_layer(buffers->row_starts.data(), rows, buffers->steps[axis].data(),
                                 columns, points[axis]);
        }
        visit(y, points);
    }
}

void Stamp::distances(const BlockRequest& block, std::span<const float> world,
                      std::span<float> out) const {
    if (is_long_path()) {
        path_distances(block, out);
        return;
    }
    const std::size_t count = static_cast<std::size_t>(block.size.x) * block.size.z;
    for_each_layer(block, [&](int y, const Points& points) {
        evaluate(points, &world[y * count], out.subspan(y * count, count));
    });
}

/// By bricks, each with only the segments that come within the margin of it.
void Stamp::path_distances(const BlockRequest& block, std::span<float> out) const {
    constexpr int brick_shift = 3;
    const Scratch<std::vector<SegmentFinder::Found>> near;
    const auto to_local = [&](const Vec3d& offset) {
        return Vec3d(glm::dot(inverse_[0], offset), glm::dot(inverse_[1], offset),
                     glm::dot(inverse_[2], offset));
    };
    std::fill(out.begin(), out.end(), far_distance);
    const VoxelRange all = VoxelRange::of_size(block.size);
    for (const Vec3i& index : all.cubes(brick_shift)) {
        const VoxelRange range = VoxelRange::cube(index, brick_shift) & all;
        const BlockRequest brick = part_of(block, range);
        const Box box = karst::bounds_of(brick);
        double radius = 0;
        for (const Vec3d& corner : {Vec3d(1), Vec3d(-1, 1, 1), Vec3d(1, -1, 1), Vec3d(1, 1, -1)}) {
            radius = std::max(radius, glm::length(to_local(corner * box.size() / 2.0)));
        }
        finder_.find(segments_, to_local(box.center() - anchor_), radius,
                     static_cast<double>(margin_ / scale_), *near);
        if (near->empty()) {
            continue;
        }
        const Vec3i size = brick.size;
        for_each_layer(brick, [&](int y, const Points& points) {
            std::array<float, 1 << 2 * brick_shift> layer{};
            layer.fill(far_distance);
            for (const SegmentFinder::Found& found : *near) {
                kernels_->segment(points, static_cast<std::size_t>(size.x) * size.z, *found.segment,
                                  scale_, layer.data());
            }
            for (int z = 0; z < size.z; ++z) {
                const Vec3i at = range.first + Vec3i(0, y, z);
                const std::size_t row = static_cast<std::size_t>(at.y) * block.size.z + at.z;
                std::copy_n(&layer[z * size.x], size.x, &out[row * block.size.x + at.x]);
            }
        });
    }
}

void Stamp::distances(std::span<const Vec3d> points, std::span<const float> world,
                      std::span<float> out) const {
    const Scratch<Buffers> buffers;
    const Points local = buffers->points(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Vec3d& at = points[i];
        for (int axis = 0; axis < 3; ++axis) {
            local[axis][i] = term(axis, 1, at.y) + term(axis, 2, at.z) + term(axis, 0, at.x);
        }
    }
    evaluate(local, world.data(), out);
}

void Stamp::evaluate(const Points& points, const float* world, std::span<float> out) const {
    const auto point = [&](std::size_t i) {
        return Vec3(points[0][i], points[1][i], points[2][i]);
    };
    if (mesh_) {
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] = distance_in(mesh_->grid(), point(i)) * scale_;
        }
    } else if (graph_) {
        const Scratch<std::vector<float>> given;
        given->resize(out.size());
        std::transform(world, world + out.size(), given->begin(),
                       [this](float d) { return d / scale_; });
        graph_->evaluate({points[0], points[1], points[2], given->data()}, out);
        for (std::size_t i = 0; i < out.size(); ++i) {
            // What the graph passes through must not pick up rounding from the scale.
            const float scaled = out[i] == (*given)[i] ? world[i] : out[i] * scale_;
            const bool inside = graph_->bounds().distance_squared(point(i)) == 0;
            out[i] = inside ? std::clamp(scaled, -far_distance, far_distance) : elsewhere;
        }
    } else if (segments_.empty()) {
        kernels_->box(points, out.size(), half_size_, scale_, out.data());
    } else if (is_long_path()) {
        const Scratch<std::vector<SegmentFinder::Found>> near;
        std::fill(out.begin(), out.end(), far_distance);
        for (std::size_t i = 0; i < out.size(); ++i) {
            finder_.find(segments_, point(i), 0, std::numeric_limits<double>::max(), *near);
            for (const SegmentFinder::Found& found : *near) {
                kernels_->segment({points[0] + i, points[1] + i, points[2] + i}, 1, *found.segment,
                                  scale_, &out[i]);
            }
        }
    } else {
        std::fill(out.begin(), out.end(), far_distance);
        for (const Segment& segment : segments_) {
            kernels_->segment(points, out.size(), segment, scale_, out.data());
        }
    }
}

Interval Stamp::range(const Box& box) const {
    if (graph_) {
        return {};
    }
    const Vec3d center = box.center();
    float distance = 0;
    distances({&center, 1}, {&distance, 1}, {&distance, 1});
    const double radius = glm::length(box.size()) / 2;
    const auto slack = static_cast<float>(1e-5 * (radius + glm::length(bounds_.size())) + 1e-3);
    const float spread =
        (static_cast<float>(radius) + slack) * steepness_ + 1e-5F * std::abs(distance);
    return {distance - spread, distance + spread};
}

}  // namespace karst::modifiers
