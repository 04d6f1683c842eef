// The compressions and layouts that only OpenEXR can write. tests/cli has files made by hand.
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfOutputFile.h>
#include <ImfRgbaFile.h>
#include <ImfTiledOutputFile.h>

#include "karst/formats/image_files.hpp"
#include "support/results.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

constexpr int exr_width = 38;
constexpr int exr_height = 300;

/// Exact as a half.
float slope_at(int index) {
    const int row = index / exr_width;
    return 1 + static_cast<float>(index % exr_width + row) / 256;
}

void expect_slope(const std::filesystem::path& path, float tolerance) {
    const Image image = must(load_image(path));
    ASSERT_EQ(image.width(), exr_width);
    ASSERT_EQ(image.height(), exr_height);
    for (int i = 0; i < exr_width * exr_height; ++i) {
        ASSERT_NEAR(image.pixels()[i], slope_at(i), tolerance) << i;
    }
}

TEST(Exr, IsReadInEveryCompressionAndOrderAsLinesOrTiles) {
    const TemporaryFolder folder;
    const std::string path = (folder.path / "a.exr").string();
    std::vector<Imath::half> pixels;
    for (int i = 0; i < exr_width * exr_height; ++i) {
        pixels.emplace_back(slope_at(i));
    }
    const Imath::Box2i window({-5, 7}, {exr_width - 6, exr_height + 6});
    Imf::FrameBuffer buffer;
    buffer.insert("R", Imf::Slice::Make(Imf::HALF, pixels.data(), window));
    for (int method = 0; method <= Imf::DWAB_COMPRESSION; ++method) {
        for (const Imf::LineOrder order : {Imf::INCREASING_Y, Imf::DECREASING_Y}) {
            SCOPED_TRACE(method);
            Imf::Header header(window, window);
            header.compression() = static_cast<Imf::Compression>(method);
            header.lineOrder() = order;
            header.channels().insert("R", Imf::Channel(Imf::HALF));
            const float tolerance = method >= Imf::B44_COMPRESSION ? 0.03F : 0;
            {
                Imf::OutputFile file(path.c_str(), header);
                file.setFrameBuffer(buffer);
                file.writePixels(exr_height);
            }
            expect_slope(path, tolerance);
            std::filesystem::remove(path);  // On MinGW, OpenEXR does not truncate an old file.
            {
                header.setTileDescription(Imf::TileDescription(16, 24));
                Imf::TiledOutputFile file(path.c_str(), header);
                file.setFrameBuffer(buffer);
                file.writeTiles(0, file.numXTiles() - 1, 0, file.numYTiles() - 1);
            }
            expect_slope(path, tolerance);
            std::filesystem::resize_file(path, std::filesystem::file_size(path) - 3);
            EXPECT_TRUE(fails_with(load_image(path), {"a.exr", "cut short"}));
            std::filesystem::remove(path);
        }
    }
}

TEST(Exr, GivesTheLuminanceOfAFileWithSubsampledChroma) {
    const TemporaryFolder folder;
    const std::string path = (folder.path / "a.exr").string();
    std::vector<Imf::Rgba> pixels;
    for (int i = 0; i < exr_width * exr_height; ++i) {
        pixels.emplace_back(slope_at(i), slope_at(i), slope_at(i));
    }
    {
        Imf::RgbaOutputFile file(path.c_str(), exr_width, exr_height, Imf::WRITE_YCA);
        file.setFrameBuffer(pixels.data(), 1, exr_width);
        file.writePixels(exr_height);
    }
    expect_slope(path, 0.01F);
    std::vector<std::string> warnings;
    EXPECT_TRUE(fails_with(load_heightmap({}, path, {.channel = "RY"}, warnings), {"subsampled"}));
}

}  // namespace
}  // namespace karst::test
