// Karst's own textures, and which material gets which.
#include "karst/formats/ground_layers.hpp"

#include "support/results.hpp"

namespace karst::test {
namespace {

TEST(GroundLayers, HaveNoSeamAndAreMidGreyOnAverage) {
    constexpr int layer_side = ground_layer_side;
    for (int layer = 0; layer < ground_layer_count; ++layer) {
        const GroundTexture texture = must(paint_ground_layer(static_cast<GroundLayer>(layer)));
        const auto texel = [&](int x, int y) {
            return texture.colors[y % layer_side * layer_side + x % layer_side];
        };
        // How much the heights differ across the line after each column, and after each row.
        std::vector<int> columns(layer_side);
        std::vector<int> rows(layer_side);
        Vec3d sum(0);
        for (int y = 0; y < layer_side; ++y) {
            for (int x = 0; x < layer_side; ++x) {
                columns[x] += std::abs(texel(x, y).alpha - texel(x + 1, y).alpha);
                rows[y] += std::abs(texel(x, y).alpha - texel(x, y + 1).alpha);
                sum += Vec3d(to_linear(texel(x, y)));
            }
        }
        EXPECT_LE(columns.back(), *std::max_element(columns.begin(), columns.end() - 1)) << layer;
        EXPECT_LE(rows.back(), *std::max_element(rows.begin(), rows.end() - 1)) << layer;
        for (int channel = 0; channel < 3; ++channel) {
            EXPECT_NEAR(sum[channel] / (layer_side * layer_side), ground_layer_mean, 0.005);
        }
    }
}

TEST(GroundLayers, AreChosenByAMaterialsNameOrElseItsColour) {
    using enum GroundLayer;
    const Vec3 green(0.1F, 0.3F, 0.05F);
    EXPECT_EQ(ground_look_of({"Red Sandstone", green}).fine, rock);
    EXPECT_EQ(ground_look_of({"wet_sand", green}).fine, sand);
    EXPECT_EQ(ground_look_of({"Kies", green}).fine, grass);
    // The colours of a world that names no materials.
    const std::array kinds{grass, rock, sand, snow, dirt, dirt, grass, rock};
    for (std::size_t index = 0; index < kinds.size(); ++index) {
        const Vec3 color = Palette{}.color_of(static_cast<std::uint8_t>(index));
        EXPECT_EQ(ground_look_of({"", color}).fine, kinds[index]) << index;
    }
}

}  // namespace
}  // namespace karst::test
