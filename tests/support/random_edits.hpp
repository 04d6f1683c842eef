// Edits and modifiers of every kind, and comparing the worlds that they make.
#pragma once

#include <glm/geometric.hpp>

#include "core/src/channels.hpp"
#include "core/src/voxel_range.hpp"
#include "karst/terrain/terrain.hpp"
#include "support/graphs.hpp"

namespace karst::test {

/// The corners at distance 1 along each axis.
inline Mesh octahedron() {
    Mesh mesh{.positions = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}};
    for (std::uint32_t face = 0; face < 8; ++face) {
        const std::array corners{face % 2 * 3, 1 + face / 2 % 2 * 3, 2 + face / 4 * 3};
        const int mirrored = std::popcount(face) % 2;
        mesh.indices.insert(mesh.indices.end(),
                            {corners[0], corners[1 + mirrored], corners[2 - mirrored]});
    }
    return mesh;
}

/// A graph of InputSDF, which a formula calls `given`.
inline GraphShape::Pointer graph_shape(const std::string& formula, double reach = 1.6) {
    Graph graph = formula_graph(formula);
    graph.add("given", "InputSDF");
    return must(GraphShape::create(graph, {Vec3d(-reach), Vec3d(reach)}));
}

/// In the order of Shape, each about 1 in radius.
inline std::vector<Shape> unit_shapes() {
    static const std::vector<Shape> shapes{
        Sphere{},
        Box{Vec3d(-0.8), Vec3d(0.8)},
        Capsule{{-0.5, 0, 0}, {0.5, 0, 0}, 0.7},
        Path{{{{-0.6, 0, 0}, 0.6}, {{0, 0.1, 0}, 0.9}, {{0.5, 0, 0.3}, 0.7}}},
        must(MeshShape::bake(octahedron(), 12)),
        graph_shape("sqrt(x^2 + y^2 + z^2) - 0.9 + 0.1 * sin(5 * x)")};
    return shapes;
}

inline Transform placed(const Vec3d& origin, double scale) {
    return {origin, {{{scale, 0, 0}, {0, scale, 0}, {0, 0, scale}}}};
}

inline Transform random_transform(Dice& dice, const Vec3d& origin, double scale) {
    Transform transform = placed(origin, scale);
    for (Vec3d& axis : transform.basis) {
        axis += dice.one_in(2) ? Vec3d(dice.point(0.25F)) * scale : Vec3d(0);
    }
    return transform;
}

inline Edit random_edit(Dice& dice, const Vec3d& near) {
    const Vec3i voxel(near);
    const auto byte = [&] { return static_cast<std::uint8_t>(dice.whole(1, 255)); };
    switch (dice.whole(0, 11)) {
        case 0:
            return SetVoxel{voxel,         dice.real(-3, 3),
                            byte(),        MaterialBlend::only(byte()),
                            Color{byte()}, byte()};
        case 1:
            return Attach{voxel, std::string(dice.whole(0, 5), static_cast<char>(byte()))};
        case 2:
            return Freeze{{near, near + dice.wide(1, 9)}};
        case 3: {
            const auto voxels = std::make_shared<VoxelBuffer>(Vec3i(3, 4, 5));
            Paste paste{voxel, voxels};
            for (std::size_t i = 0; i < voxels->voxel_count(); ++i) {
                voxels->sdf.edit()[i] = dice.real(-2, 2);
                voxels->data.edit()[i] = byte();
                paste.mask.push_back(!dice.one_in(3));
            }
            return paste;
        }
        default:
            break;
    }
    Brush brush{dice.among(unit_shapes()),
                static_cast<BrushMode>(dice.whole(0, dice.one_in(2) ? 1 : 6)),
                random_transform(dice, near, dice.wide(2, 7))};
    brush.strength = dice.one_in(3) ? dice.real(0.3F, 1) : 1;
    brush.smoothness = dice.one_in(3) ? dice.real(0, 3) : 0;
    brush.falloff = dice.one_in(4) ? std::optional(dice.real(0, 3)) : std::nullopt;
    brush.normal = Vec3d(dice.point(1)) + Vec3d(0, 2, 0);
    brush.amount = dice.real(-2, 2);
    if (brush.mode == BrushMode::paint || dice.one_in(3)) {
        brush.material = byte();
        brush.color = {byte(), byte()};
        brush.type = byte();
    }
    return brush;
}

inline Modifier random_modifier(Dice& dice, const Vec3d& near) {
    return {dice.among(unit_shapes()), dice.one_in(2) ? ModifierMode::add : ModifierMode::remove,
            random_transform(dice, near, dice.wide(3, 16)), dice.one_in(2) ? dice.real(0, 9) : 0,
            dice.one_in(2) ? std::optional<std::uint8_t>(7) : std::nullopt};
}

/// The bytes of every channel in a box, at a LOD.
inline std::string voxel_bytes(const Snapshot& world, const Box& box, int lod = 0) {
    const VoxelRange range = VoxelRange::inside(box).cubes(lod);
    VoxelBuffer voxels;
    must(world.read({range.first * (1 << lod), range.size(), lod}, voxels));
    std::string bytes;
    for_each_channel(ChannelSet::all(), [&](std::size_t /*number*/, auto member) {
        const auto values = (voxels.*member).edit();
        bytes.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
    });
    return bytes;
}

inline testing::AssertionResult same_voxels(const Snapshot& a, const Snapshot& b, const Box& box) {
    for (int lod = 0; lod < 7; ++lod) {
        if (voxel_bytes(a, box, lod) != voxel_bytes(b, box, lod)) {
            return testing::AssertionFailure() << "the voxels differ at LOD " << lod;
        }
    }
    return testing::AssertionSuccess();
}

inline Box cube_around(const Vec3d& center, double reach) {
    return {center - reach, center + reach};
}

}  // namespace karst::test
