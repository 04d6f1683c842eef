#include "karst/formats/palette.hpp"

#include <gtest/gtest.h>

namespace karst::test {
namespace {

TEST(VertexColors, TintTheGroundButAreAllThatAModelHas) {
    const Palette palette{.materials = {{"grey", Vec3(0.5F)}, {"red", {1, 0, 0}}}};
    Mesh mesh{.positions = {Vec3(0)}, .colors = {Color{0, 255, 0}}};
    const VertexColor ground = palette.color_of(mesh, 0, MeshRole::ground);
    EXPECT_EQ(ground.base * ground.tint, Vec3(0, 0.5F, 0));
    EXPECT_EQ(ground.unpainted, 1);
    const VertexColor model = palette.color_of(mesh, 0, MeshRole::model);
    EXPECT_EQ(model.base * model.tint, Vec3(0, 1, 0));
    EXPECT_EQ(model.unpainted, 0);

    mesh.materials = {MaterialBlend::only(1)};
    EXPECT_EQ(palette.color_of(mesh, 0, MeshRole::ground).base, Vec3(1, 0, 0));
    EXPECT_EQ(palette.color_of(mesh, 0, MeshRole::ground).unpainted, 0);
}

TEST(VertexColors, OfBlocksAreTheirTintTimesTheirPaint) {
    const Palette palette{.materials = {{"grey", Vec3(0.5F)}}};
    const Mesh mesh{
        .positions = {Vec3(0)}, .colors = {Color{0, 255, 0}}, .block_vertices = {{.texture = 1}}};
    const VertexColor block = palette.color_of(mesh, 0, MeshRole::ground);
    EXPECT_EQ(block.base * block.tint, Vec3(0, 0.5F, 0));
}

}  // namespace
}  // namespace karst::test
