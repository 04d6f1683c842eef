#include "formats/src/godot/scene/primitive_meshes.hpp"

#include <cmath>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <numbers>

namespace karst::formats::godot {
namespace {

constexpr int segments = 24;

/// Rounded, so that the last bit of the system's sine does not reach a world's voxels.
glm::dvec2 on_circle(double turns) {
    const double angle = 2 * std::numbers::pi * turns;
    return glm::round(glm::dvec2(std::cos(angle), std::sin(angle)) * 0x1p20) / 0x1p20;
}

/// It faces along cross(right, up). The two are from its middle to its sides.
void add_rectangle(Mesh& mesh, const Vec3d& middle, const Vec3d& right, const Vec3d& up) {
    const auto first = static_cast<std::uint32_t>(mesh.positions.size());
    for (const glm::vec2 uv :
         {glm::vec2(0, 1), glm::vec2(1, 1), glm::vec2(1, 0), glm::vec2(0, 0)}) {
        const glm::dvec2 side = glm::dvec2(uv) * 2.0 - 1.0;
        mesh.positions.emplace_back(middle + right * side.x - up * side.y);
        mesh.block_vertices.push_back({uv.x, uv.y});
    }
    mesh.indices.insert(mesh.indices.end(),
                        {first, first + 1, first + 2, first, first + 2, first + 3});
}

Mesh box_mesh(const Vec3d& size) {
    Mesh mesh;
    for (int axis = 0; axis < 3; ++axis) {
        for (const double sign : {-1.0, 1.0}) {
            Vec3d out(0);
            out[axis] = sign;
            const Vec3d up = axis == 1 ? Vec3d(0, 0, -sign) : Vec3d(0, 1, 0);
            add_rectangle(mesh, out * size / 2.0, glm::cross(up, out) * size / 2.0,
                          up * size / 2.0);
        }
    }
    return mesh;
}

Mesh plane_mesh(Object& resource) {
    const bool is_quad = resource.type() == "QuadMesh";
    const glm::dvec2 half = resource.vector("size", glm::dvec2(is_quad ? 1 : 2)) / 2.0;
    const int facing = resource.whole("orientation", is_quad ? 2 : 1, 0, 2);
    Mesh mesh;
    add_rectangle(mesh, resource.vector("center_offset", Vec3d(0)),
                  facing == 0 ? Vec3d(0, 0, -half.x) : Vec3d(half.x, 0, 0),
                  facing == 1 ? Vec3d(0, 0, -half.y) : Vec3d(0, half.y, 0));
    return mesh;
}

/// Turns an outline round the y axis. Its points are a radius and a height, from the bottom up.
Mesh lathe(const std::vector<glm::dvec2>& outline) {
    Mesh mesh;
    for (std::size_t ring = 0; ring < outline.size(); ++ring) {
        for (int step = 0; step <= segments; ++step) {
            const glm::dvec2 round =
                on_circle(static_cast<double>(step) / segments) * outline[ring].x;
            const auto here = static_cast<std::uint32_t>(mesh.positions.size());
            mesh.positions.emplace_back(round.y, outline[ring].y, round.x);
            mesh.block_vertices.push_back(
                {static_cast<float>(step) / segments,
                 1 - static_cast<float>(ring) / static_cast<float>(outline.size() - 1)});
            const std::uint32_t below = here - (segments + 1);
            if (ring > 0 && step > 0 && outline[ring - 1].x > 0) {
                mesh.indices.insert(mesh.indices.end(), {below - 1, below, here});
            }
            if (ring > 0 && step > 0 && outline[ring].x > 0) {
                mesh.indices.insert(mesh.indices.end(), {below - 1, here, here - 1});
            }
        }
    }
    return mesh;
}

/// Two halves of an ellipse, with `gap` between them.
Mesh rounded_mesh(double radius, double half_height, double gap) {
    constexpr int rings = 6;
    std::vector<glm::dvec2> outline;
    for (const double side : {-1.0, 1.0}) {
        for (int ring = side > 0 && gap == 0 ? 1 : 0; ring <= rings; ++ring) {
            const glm::dvec2 point = on_circle((ring + (side < 0 ? -rings : 0)) / (4.0 * rings));
            outline.emplace_back(point.x * radius, point.y * half_height + side * gap / 2);
        }
    }
    return lathe(outline);
}

}  // namespace

std::optional<Mesh> primitive_mesh(Object& resource) {
    const std::string& type = resource.type();
    resource.skip(
        {"radial_segments", "rings", "subdivide_width", "subdivide_height", "subdivide_depth"});
    if (type == "BoxMesh") {
        return box_mesh(resource.vector("size", Vec3d(1)));
    }
    if (type == "PlaneMesh" || type == "QuadMesh") {
        return plane_mesh(resource);
    }
    if (type == "SphereMesh") {
        return rounded_mesh(resource.number("radius", 0.5), resource.number("height", 1) / 2, 0);
    }
    if (type == "CapsuleMesh") {
        const double radius = resource.number("radius", 0.5);
        return rounded_mesh(radius, radius,
                            std::max(0.0, resource.number("height", 2) - 2 * radius));
    }
    if (type == "CylinderMesh") {
        const double top = resource.number("height", 2) / 2;
        return lathe({{0, -top},
                      {resource.number("bottom_radius", 0.5), -top},
                      {resource.number("top_radius", 0.5), top},
                      {0, top}});
    }
    return std::nullopt;
}

}  // namespace karst::formats::godot
