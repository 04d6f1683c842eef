// The bytes follow godot_voxel's block_format_v4.md, and Godot's "Binary serialization API".
#include <gtest/gtest.h>

#include "karst/formats/godot_save.hpp"
#include "karst/generators/graph_generator.hpp"
#include "karst/streaming/save.hpp"
#include "karst/terrain/terrain.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

using namespace std::string_literals;

template <class... Numbers>
std::string bytes_of(Numbers... numbers) {
    return (std::string(reinterpret_cast<const char*>(&numbers), sizeof numbers) + ...);
}

std::string at_voxel(std::uint16_t x, std::uint16_t y, std::uint16_t z) {
    return bytes_of(x, y, z);
}

class GodotMetadata : public testing::Test {
protected:
    /// Imports a save of one block, whose corner is at 16, -16, 0.
    void import_block(std::uint8_t version, const std::string& metadata) {
        std::string block = bytes_of('\0', version) + at_voxel(16, 16, 16);
        for (int channel = 0; channel < 8; ++channel) {
            block += "\x11\0\0"s;
        }
        block += bytes_of(static_cast<int>(metadata.size())) + metadata + bytes_of(0x900df00dU);
        const std::string header = "VXR_\3\4\1\1\1"s + std::string(8, 0) + "\0\2\0"s;
        const TemporaryFolder folder;
        folder.write("meta.vxrm", "{}");
        std::filesystem::create_directories(folder.path / "regions/lod0");
        folder.write("regions/lod0/r.1.-1.0.vxr",
                     header + bytes_of(1, static_cast<int>(block.size())) + block);
        const std::shared_ptr<Store> store = make_memory_store();
        warnings = import_godot_save_to_store(folder.path, store).value().warnings;
        const auto ground = GraphGenerator::create({.nodes = {{"out", "OutputSDF"}}}).value();
        terrain = Terrain::create({.generator = ground, .threading = {0}, .save = {store}}).value();
    }

    [[nodiscard]] std::string attachment(const Vec3i& in_block) const {
        return terrain->snapshot().attachment(Vec3i(16, -16, 0) + in_block).value();
    }

    std::optional<Terrain> terrain;
    std::vector<std::string> warnings;
};

const std::string number_item = "\1"s + bytes_of(std::uint64_t{77});

std::vector<std::string> variants() {
    const std::string text = bytes_of(4, 5) + "chest\0\0\0"s;
    const std::string wide_number = bytes_of(2 | 1 << 16, std::int64_t{1} << 40);
    return {bytes_of(1, 1),
            wide_number,
            text,
            bytes_of(9, 1.0F, 2.0F, 3.0F),
            bytes_of(29, 3) + "abc\0"s,
            bytes_of(33, 2, 1.0, 2.0),
            bytes_of(28 | 1 << 16, 2, 1) + wide_number,
            bytes_of(27, 1) + text + bytes_of(28, 2) + wide_number + text};
}

TEST_F(GodotMetadata, EachItemGoesToItsOwnVoxel) {
    for (const std::uint8_t version : std::array<std::uint8_t, 2>{3, 4}) {
        const std::string mark = version == 4 ? "\x20" : "";
        std::string metadata = version == 4 ? "\0"s : bytes_of(0);
        std::uint16_t x = 0;
        for (const std::string& variant : variants()) {
            metadata += at_voxel(++x, 2, 15) + mark + variant;
        }
        import_block(version, metadata);
        x = 0;
        for (const std::string& variant : variants()) {
            EXPECT_EQ(attachment({++x, 2, 15}), "\x20" + variant);
        }
        EXPECT_EQ(attachment({1, 15, 2}), "");
        EXPECT_EQ(attachment({0, 0, 0}), "");
        EXPECT_TRUE(warnings.empty());
    }
}

TEST_F(GodotMetadata, TheBlocksItemFollowsThatOfItsFirstVoxel) {
    import_block(4, number_item);
    EXPECT_EQ(attachment({0, 0, 0}), "\0"s + number_item);
    import_block(4, number_item + at_voxel(0, 0, 0) + "\x20" + bytes_of(1, 1));
    EXPECT_EQ(attachment({0, 0, 0}), "\x20" + bytes_of(1, 1) + number_item);
}

TEST_F(GodotMetadata, AnItemOfTheGamesOwnTypeKeepsAllThatFollows) {
    const std::string rest = "\x28own" + at_voxel(2, 2, 2) + number_item;
    import_block(4, "\0"s + at_voxel(3, 3, 3) + number_item + at_voxel(1, 1, 1) + rest);
    EXPECT_EQ(attachment({3, 3, 3}), number_item);
    EXPECT_EQ(attachment({1, 1, 1}), rest);
    ASSERT_EQ(warnings.size(), 1U);
    EXPECT_NE(warnings[0].find("own type"), std::string::npos);
}

}  // namespace
}  // namespace karst::test
