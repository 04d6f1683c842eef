// The viewer's own textures, and which material gets which.
#include <gtest/gtest.h>

#include "viewer/ground_layers.hpp"
#include "viewer/palette_textures.hpp"

namespace karst::test {
namespace {

using viewer::layer_side;

TEST(GroundLayers, HaveNoSeamAndAreMidGreyOnAverage) {
    for (int layer = 0; layer < viewer::layer_count; ++layer) {
        const auto texel = [&](int x, int y) {
            return viewer::ground_layers()
                .colors[(layer * layer_side + y % layer_side) * layer_side + x % layer_side];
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
            EXPECT_NEAR(sum[channel] / (layer_side * layer_side), viewer::layer_mean, 0.005);
        }
    }
}

TEST(GroundLayers, AreChosenByAMaterialsNameOrElseItsColour) {
    using enum viewer::GroundKind;
    const Vec3 green(0.1F, 0.3F, 0.05F);
    EXPECT_EQ(viewer::kind_of({"Red Sandstone", green}), rock);
    EXPECT_EQ(viewer::kind_of({"wet_sand", green}), sand);
    EXPECT_EQ(viewer::kind_of({"Kies", green}), grass);
    // The colours of a world that names no materials.
    const std::array kinds{grass, rock, sand, snow, dirt, dirt, grass, rock};
    for (std::size_t index = 0; index < kinds.size(); ++index) {
        const Vec3 color = Palette{}.color_of(static_cast<std::uint8_t>(index));
        EXPECT_EQ(viewer::kind_of({"", color}), kinds[index]) << index;
    }
}

}  // namespace
}  // namespace karst::test
