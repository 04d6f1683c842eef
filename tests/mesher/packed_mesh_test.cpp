#include "karst/mesher/packed_mesh.hpp"

#include <cstring>

#include "mesher/patchwork.hpp"

namespace karst::test {
namespace {

template <class Chunk>
PackedMesh packed_of(const Mesh& mesh, const Chunk& chunk, const PackSettings& settings = {}) {
    return must(must(MeshPacker::create(mesh, chunk, settings)).pack());
}

Mesh painted_ball(const SmoothChunk& chunk) {
    const Field ball([](const Vec3& at) { return glm::distance(at, Vec3(60, 62, 70)) - 66; },
                     [](const Vec3& at) { return MaterialBlend::only(scramble(at, 0) & 7U); });
    Mesh mesh = mesh_of(ball, chunk);
    for (const Vec3& at : mesh.positions) {
        mesh.colors.push_back({std::uint8_t(at.x), std::uint8_t(at.y), 3, 4});
        mesh.attributes.insert(mesh.attributes.end(), {at.z, -at.x});
    }
    return mesh;
}

TEST(PackedMesh, KeepsEveryPartOfASmoothVertex) {
    const SmoothChunk chunk{{{0, 0, 0}, 2}, 32, {}, true};
    const Mesh mesh = painted_ball(chunk);
    const PackedMesh packed = packed_of(mesh, chunk);
    EXPECT_EQ(packed.byte_size(), 28 * mesh.positions.size() + 2 * mesh.indices.size());
    const Mesh back = must(unpack_mesh(packed));
    EXPECT_TRUE(back.indices == mesh.indices && back.materials == mesh.materials &&
                back.colors == mesh.colors && back.attributes == mesh.attributes);
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        ASSERT_LE(glm::distance(back.positions[i], mesh.positions[i]), 4.0 / 1024);
        ASSERT_LT(degrees_between(back.normals[i], mesh.normals[i]), 1);
        ASSERT_EQ(packed.layout.bounds.distance_squared(back.positions[i]), 0);
    }
}

TEST(PackedMesh, HasTheDocumentedBytes) {
    const Mesh mesh{
        {{1, 0, 32}, {0.5F, 2, 3}, {4, 4, 4}}, {{0, 0, 1}, {0, -1, 0}, {0, 0, -1}}, {}, {0, 1, 2}};
    const PackedMesh packed =
        packed_of(mesh, SmoothChunk{}, {Winding::clockwise, Presence::never, Presence::always});
    std::array<std::uint16_t, 18> words{};
    ASSERT_EQ(packed.buffers.vertices.size(), sizeof words);
    std::memcpy(words.data(), packed.buffers.vertices.data(), sizeof words);
    EXPECT_EQ(words, (decltype(words){17408, 16384, 49152, 0x0000, 0xffff, 0xffff,  //
                                      16896, 18432, 19456, 0x8100, 0xffff, 0xffff,  //
                                      20480, 20480, 20480, 0x7f7f, 0xffff, 0xffff}));
    EXPECT_EQ(std::vector(packed.buffers.indices.begin(), packed.buffers.indices.end()),
              (std::vector<std::uint16_t>{0, 2, 1}));
}

TEST(PackedMesh, MeetsItsNeighboursExactlyAcrossLods) {
    Dice dice(5);
    for (std::uint32_t round = 0; round < 80; ++round) {
        const Patchwork patchwork = random_patchwork(dice);
        std::vector<float> values{-1, 1e-6F, -1e-6F};
        for (int i = 0; i < 12; ++i) {
            values.push_back(dice.real(-1, 1));
        }
        ASSERT_TRUE(patchwork.is_watertight(patchwork.field(round, values),
                                            [](const Mesh& mesh, const SmoothChunk& chunk) {
                                                return must(unpack_mesh(packed_of(mesh, chunk)));
                                            }))
            << round;
    }
}

TEST(PackedMesh, CutsBlocksOfTooManyVerticesIntoPartsAndLosesNothing) {
    const BlockyChunk chunk{{{0, 0, 0}, 3}};
    std::vector<VoxelBuffer> blocks{VoxelBuffer(blocks_to_mesh(chunk)[0].size)};
    const std::span<std::uint16_t> types = blocks[0].type.edit();
    for (std::size_t i = 0; i < types.size(); ++i) {
        types[i] = static_cast<std::uint16_t>(scramble(Vec3(i, 0, 0), 1) % 2 * (1 + i % 3));
    }
    Mesh mesh = must(mesh_blocky(chunk, blocks, *BlockLibrary::plain()));
    ASSERT_GT(mesh.positions.size(), 2 * 65536U);
    mesh.surfaces = {{0, 0, 3000}, {2, 3000, std::uint32_t(mesh.indices.size() - 3000)}};

    const PackedMesh packed = packed_of(mesh, chunk, {Winding::clockwise});
    EXPECT_EQ(packed.layout.stride, 16U);
    EXPECT_LT(packed.layout.vertex_count, mesh.positions.size() + 12);
    EXPECT_EQ(std::count(packed.buffers.indices.begin(), packed.buffers.indices.end(), 65535), 0);
    const Mesh back = must(unpack_mesh(packed));
    EXPECT_EQ(back.surfaces, mesh.surfaces);
    ASSERT_EQ(back.indices.size(), mesh.indices.size());
    for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
        const std::uint32_t was = mesh.indices[i];
        const std::uint32_t is = back.indices[i];
        ASSERT_TRUE(back.positions[is] == mesh.positions[was] &&
                    back.normals[is] == mesh.normals[was] &&
                    back.block_vertices[is] == mesh.block_vertices[was]);
    }
}

TEST(PackedMesh, ExplainsBadInput) {
    const SmoothChunk chunk{{{0, 0, 0}, 2}};
    Mesh mesh = painted_ball(chunk);
    std::vector<std::byte> few(10);
    EXPECT_TRUE(fails_with(must(MeshPacker::create(mesh, chunk)).write(few, {}), {"10 bytes"}));
    EXPECT_TRUE(fails_with(MeshPacker::create(mesh, BlockyChunk{}), {"outside its chunk"}));
    PackedMesh packed = packed_of(mesh, chunk);
    ++packed.layout.vertex_count;
    EXPECT_TRUE(fails_with(unpack_mesh(packed), {"does not fit"}));
    mesh.normals.pop_back();
    EXPECT_TRUE(fails_with(MeshPacker::create(mesh, chunk), {"normal"}));
}

}  // namespace
}  // namespace karst::test
