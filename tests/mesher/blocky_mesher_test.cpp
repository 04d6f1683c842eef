#include "karst/mesher/blocky_mesher.hpp"

#include <glm/vec2.hpp>

#include "core/src/voxel_range.hpp"
#include "support/block_faces.hpp"
#include "support/dice.hpp"
#include "support/simd_levels.hpp"

namespace karst::test {
namespace {

using Faces = std::map<FaceKey, Face>;

/// Overlapping boxes, so that there is much to merge and much to stop it.
VoxelBuffer random_blocks(Dice& dice, int size, bool has_colors) {
    VoxelBuffer voxels(Vec3i(size + 2));
    for (int i = 0; i < 40; ++i) {
        const Vec3i corner = glm::abs(Vec3i(dice.point(static_cast<float>(size + 2))));
        const Vec3i reach = glm::abs(Vec3i(dice.point(i < 6 ? 20 : 4)));
        const auto type = static_cast<std::uint16_t>(dice.whole(air, glass));
        const Color color{static_cast<std::uint8_t>(255 - (has_colors ? dice.whole(0, 1) : 0))};
        for (const Vec3i& at :
             VoxelRange{corner - reach, corner + reach} & VoxelRange::of_size(voxels.size())) {
            (has_colors && i % 4 == 0 ? void(voxels.color.edit()[voxels.index(at)] = color)
                                      : void(voxels.type.edit()[voxels.index(at)] = type));
        }
    }
    return voxels;
}

Faces plain_faces(const VoxelBuffer& voxels, const BlockLibrary& library) {
    const auto type_at = [&](const Vec3i& at) { return voxels.type[voxels.index(at)]; };
    const auto opaque = [&](const Vec3i& at) {
        return type_at(at) == stone || type_at(at) == grass ? 1 : 0;
    };
    Faces faces;
    for (const Vec3i& at : VoxelRange{Vec3i(1), voxels.size() - 2}) {
        const std::uint16_t type = type_at(at);
        for (int side = 0; side < 6 && type != air; ++side) {
            Vec3i front = at;
            front[side / 2] += side % 2 * 2 - 1;
            if (opaque(front) == 1 || (type >= water && type_at(front) == type)) {
                continue;
            }
            const auto names = library.textures();
            Face face{static_cast<int>(
                std::find(names.begin(), names.end(), library.blocks()[type - 1].textures[side]) -
                names.begin())};
            face.red = voxels.color[voxels.index(at)].red;
            for (int corner = 0; corner < 4; ++corner) {
                Vec3i u(0);
                Vec3i v(0);
                u[(side / 2 + 1) % 3] = corner % 2 * 2 - 1;
                v[(side / 2 + 2) % 3] = corner / 2 * 2 - 1;
                const int sides = opaque(front + u) + opaque(front + v);
                face.light[corner] = type >= water ? 255
                                     : sides == 2  ? 0
                                                   : 85 * (3 - sides - opaque(front + u + v));
            }
            const Vec3i low = glm::max(at, front) - 1;
            faces[{low.x, low.y, low.z, side}] = face;
        }
    }
    return faces;
}

void expect_sound_triangles(const Mesh& mesh) {
    for (std::size_t first = 0; first < mesh.indices.size(); first += 6) {
        const auto at = [&](std::size_t i) { return mesh.positions[mesh.indices[first + i]]; };
        for (const std::size_t i : {0, 3}) {
            ASSERT_GT(glm::dot(glm::cross(at(i + 1) - at(i), at(i + 2) - at(i)),
                               mesh.normals[mesh.indices[first]]),
                      0);
        }
        // The two corners of the diagonal come twice.
        const auto ids = std::span(mesh.indices).subspan(first, 6);
        int lead = 0;
        for (const std::uint32_t id : ids) {
            lead += mesh.block_vertices[id].light *
                    (std::count(ids.begin(), ids.end(), id) == 2 ? 1 : -2);
        }
        ASSERT_GE(lead, 0);
        const BlockVertex& a = mesh.block_vertices[ids[0]];
        const BlockVertex& b = mesh.block_vertices[ids[1]];
        ASSERT_FLOAT_EQ(std::hypot(a.u - b.u, a.v - b.v), glm::distance(at(0), at(1)));
        ASSERT_TRUE(mesh.normals[ids[0]].y != 0 || a.v - b.v == at(1).y - at(0).y);
    }
}

TEST(BlockyMeshes, MergedOrNotHaveExactlyTheFacesAndOcclusionOfAPlainMesher) {
    const BlockLibrary::Pointer library = test_blocks();
    Dice dice(1);
    std::array<std::size_t, 2> triangles{};
    for (int round = 0; round < 40; ++round) {
        const int size = dice.among(std::array{1, 7, 16, 29, 32});
        const VoxelBuffer voxels = random_blocks(dice, size, round % 3 == 0);
        const Faces expected = plain_faces(voxels, *library);
        for (const bool merges : {false, true}) {
            const SimdLevel simd = simd_levels()[round % simd_levels().size()];
            const Mesh mesh = must(mesh_blocky({.size = size, .merge_faces = merges, .simd = simd},
                                               {&voxels, 1}, *library));
            Faces faces;
            for_each_face(mesh, Vec3i(0), [&](const FaceKey& key, const Face& face) {
                ASSERT_TRUE(faces.emplace(key, face).second);
            });
            ASSERT_TRUE(faces == expected) << round << (merges ? " merged" : "");
            ASSERT_NO_FATAL_FAILURE(expect_sound_triangles(mesh));
            triangles[merges ? 1 : 0] += mesh.triangle_count();
        }
    }
    EXPECT_LT(triangles[1], triangles[0] / 4);
}

Mesh mesh_of_column(const BlockLibrary& library, std::array<std::uint16_t, 3> types,
                    std::vector<std::uint16_t>* unknown = nullptr) {
    VoxelBuffer voxels(Vec3i(5));
    for (int y = 0; y < 3; ++y) {
        voxels.type.edit()[voxels.index({1, 1 + y, 1})] = types[y];
    }
    return must(mesh_blocky({.size = 3}, {&voxels, 1}, library, unknown));
}

TEST(BlockyMeshes, HaveASurfaceForEachMaterialAndAMarkerForUnknownTypes) {
    const BlockLibrary::Pointer library = test_blocks();
    std::vector<std::uint16_t> unknown;
    const Mesh mesh = mesh_of_column(*library, {999, glass, water}, &unknown);
    std::map<std::string, std::uint32_t> counts;
    for (const MeshSurface& surface : mesh.surfaces) {
        for (const std::uint32_t id :
             std::span(mesh.indices).subspan(surface.first_index, surface.index_count)) {
            ++counts[library->materials()[surface.material].name + '/' +
                     library->textures()[mesh.block_vertices[id].texture]];
        }
    }
    EXPECT_EQ(counts, (decltype(counts){{"/missing", 36}, {"/water", 36}, {"shiny/glass", 30}}));
    EXPECT_EQ(unknown, std::vector<std::uint16_t>{999});
}

/// The texture coordinates at the middle of each block's piece of each face, by that place and the
/// face's normal.
std::map<std::array<float, 6>, glm::vec2> pieces_of(const Mesh& mesh) {
    std::map<std::array<float, 6>, glm::vec2> pieces;
    for (std::size_t first = 0; first < mesh.positions.size(); first += 4) {
        const auto uv = [&](std::size_t i) {
            return glm::vec2(mesh.block_vertices[i].u, mesh.block_vertices[i].v);
        };
        const std::size_t along = mesh.positions[first + 1].x != mesh.positions[first].x ? 1 : 3;
        const Vec3 side = mesh.positions[first + along] - mesh.positions[first];
        const int count = std::max(1, static_cast<int>(std::abs(side.x)));
        for (int i = 0; i < count; ++i) {
            const float offset = (static_cast<float>(i) + 0.5F) / static_cast<float>(count) - 0.5F;
            const Vec3 middle = (mesh.positions[first] + mesh.positions[first + 2]) / 2.0F;
            const Vec3 at = glm::round((middle + side * offset) * 64.0F) / 64.0F;
            const glm::vec2 there =
                (uv(first) + uv(first + 2)) / 2.0F + (uv(first + along) - uv(first)) * offset;
            const Vec3& normal = mesh.normals[first];
            pieces[{at.x, at.y, at.z, normal.x, normal.y, normal.z}] =
                glm::fract(glm::round(there * 64.0F) / 64.0F);
        }
    }
    return pieces;
}

TEST(BlockModels, ThatJoinShowAllButTheFacesThatMeetInFewerTriangles) {
    Dice dice(5);
    for (const Vec3i& rotation : {Vec3i(0), Vec3i(0, 1, 0), Vec3i(1, 0, 0), Vec3i(0, 0, 1)}) {
        VoxelBuffer voxels(Vec3i(18));
        for (const Vec3i& at : VoxelRange{Vec3i(1), Vec3i(16)}) {
            voxels.type.edit()[voxels.index(at)] = dice.whole(0, 9) > 0 ? 1 : 0;
        }
        const auto mesh_of = [&](bool joins) {
            const auto library =
                must(BlockLibrary::create({{.name = "snow",
                                            .model = std::vector<Box>{{{0, 0, 0}, {1, 0.25, 1}}},
                                            .rotation = rotation,
                                            .joins = joins}}));
            return must(mesh_blocky({.size = 16}, {&voxels, 1}, *library));
        };
        const auto all = pieces_of(mesh_of(false));
        auto expected = all;
        std::erase_if(expected, [&](const auto& piece) {
            const auto [x, y, z, nx, ny, nz] = piece.first;
            return all.contains({x, y, z, -nx, -ny, -nz});
        });
        const Mesh joined = mesh_of(true);
        EXPECT_TRUE(pieces_of(joined) == expected);
        const bool lies_along_x = rotation.z == 0;
        EXPECT_LE(joined.triangle_count(), lies_along_x ? expected.size() : 2 * expected.size());
    }
}

TEST(BlockModels, LoseTheFacesThatCubesHideAndTurnWithTheirCollision) {
    EXPECT_EQ(mesh_of_column(*test_blocks(), {stone, slab, plant}).triangle_count(), 12U + 10 + 1);
    const auto library =
        must(BlockLibrary::create({{.name = "wall",
                                    .model = std::vector<Box>{{{0, 0, 0}, {1, 0.25, 1}}},
                                    .rotation = {0, 0, 1}}}));
    EXPECT_EQ(library->collision_of(1)[0], (Box{{0.75, 0, 0}, {1, 1, 1}}));
    for (const Vec3& position : mesh_of_column(*library, {1, 0, 0}).positions) {
        EXPECT_GE(position.x, 0.75F);
    }
    EXPECT_TRUE(fails_with(BlockLibrary::create({{"a", 1}, {"b", 1}}), {"block \"b\"", "taken"}));
}

}  // namespace
}  // namespace karst::test
