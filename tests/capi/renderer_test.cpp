// Packed meshes, two steps and detail textures.
#include <atomic>
#include <cstring>
#include <map>
#include <set>

#include "capi/fixture.hpp"

namespace karst::test {
namespace {

/// Stands for the GPU's memory.
struct Mapped {
    std::vector<std::byte> vertices;
    std::vector<std::uint16_t> indices;
};

struct Renderer {
    std::atomic<int> living = 0;
    std::map<std::uint64_t, Mapped*> uploaded;
    std::set<std::uint64_t> shown;
    std::size_t textures = 0;
    std::size_t triangles = 0;

    static void allocate(void* self, const std::int32_t* /*key*/, const karst_packed_layout* layout,
                         karst_packed_buffers* buffers) {
        ++static_cast<Renderer*>(self)->living;
        auto* const memory =
            new Mapped{std::vector<std::byte>(layout->vertex_count * layout->stride),
                       std::vector<std::uint16_t>(layout->index_count)};
        *buffers = {memory->vertices.data(), memory->indices.data(), memory};
    }

    static void discard(void* memory, void* self) {
        --static_cast<Renderer*>(self)->living;
        delete static_cast<Mapped*>(memory);
    }

    void upload(karst_update update, std::size_t index, std::uint64_t id) {
        karst_packed_mesh mesh{};
        void* owner = nullptr;
        OK(karst_update_packed_mesh(update, index, &mesh));
        OK(karst_update_take_buffers(update, index, &owner));
        const Mapped& memory = *(uploaded[id] = static_cast<Mapped*>(owner));
        ASSERT_EQ(mesh.vertices, memory.vertices.data());
        ASSERT_EQ(mesh.layout.parts[0].index_count, mesh.layout.index_count);
        triangles += mesh.layout.index_count / 3;

        // The ground is level, and its triangles are clockwise from above.
        std::array<std::array<std::uint16_t, 3>, 3> corners{};
        for (std::size_t i = 0; i < 3; ++i) {
            std::memcpy(corners[i].data(), &memory.vertices[memory.indices[i] * mesh.layout.stride],
                        6);
            EXPECT_NEAR(corners[i][1] * mesh.layout.position_scale + mesh.layout.position_bias, 3.5,
                        0.01);
        }
        const auto side = [&](std::size_t corner, std::size_t axis) {
            return corners[corner][axis] - corners[0][axis];
        };
        EXPECT_LT(side(1, 2) * side(2, 0) - side(1, 0) * side(2, 2), 0);
    }

    void apply(karst_update update) {
        for (std::size_t i = 0; i < info_of(update).change_count; ++i) {
            karst_change_details change{};
            karst_detail_texture texture{};
            OK(karst_update_change_details(update, i, &change));
            if (change.kind == KARST_CHANGE_UPLOAD) {
                upload(update, i, change.chunk);
            } else if (change.kind == KARST_CHANGE_SHOW) {
                ASSERT_TRUE(uploaded.contains(change.chunk) && shown.insert(change.chunk).second);
            } else if (change.kind == KARST_CHANGE_HIDE) {
                ASSERT_EQ(shown.erase(change.chunk), 1U);
                discard(uploaded.extract(change.chunk).mapped(), this);
            } else {
                OK(karst_update_detail_texture(update, i, &texture));
                ASSERT_TRUE(uploaded.contains(change.chunk) && texture.normals.width > 0);
                ++textures;
            }
        }
    }
};

TEST_F(CInterface, UploadsPackedMeshesInTheHostsMemoryAndShowsThemLater) {
    Renderer renderer;
    const karst_packing packing{.clockwise = 1,
                                .allocate = Renderer::allocate,
                                .discard = Renderer::discard,
                                .context = &renderer};
    reopen({.size = sizeof(karst_terrain_settings),
            .lod_distance = 32,
            .lod_count = 3,
            .threads = -1,
            .simplify = 0.25F,
            .detail_texels = 4,
            .two_steps = 1,
            .packing = &packing});
    karst_viewer viewer{};
    OK(karst_viewer_add(terrain, above.data(), 200, 0, &viewer));
    const karst_budget budget{
        .chunks = 3,
        .upload = [](void* self,
                     karst_update piece) { static_cast<Renderer*>(self)->apply(piece); },
        .context = &renderer};
    const auto settle = [&] {
        for (int is_idle = 0; is_idle == 0;) {
            for (int worked = 1; worked != 0;) {
                OK(karst_terrain_work(terrain, &worked));
            }
            const std::size_t before = renderer.uploaded.size();
            karst_update update{};
            OK(karst_terrain_poll(terrain, &budget, &update));
            EXPECT_LE(renderer.uploaded.size(), before + 3);
            renderer.apply(update);
            OK(karst_update_destroy(update));
            OK(karst_terrain_is_ready(terrain, nullptr, &is_idle));
        }
    };
    settle();
    EXPECT_EQ(renderer.shown.size(), stats().shown_chunks);
    EXPECT_EQ(renderer.triangles, stats().shown_triangles);
    EXPECT_LT(renderer.triangles, renderer.shown.size() * 32 * 32 * 2 / 4);
    EXPECT_GT(renderer.textures, 10U);

    OK(karst_viewer_remove(viewer));
    settle();
    EXPECT_TRUE(renderer.uploaded.empty());

    // What the host never takes is discarded.
    karst_update_destroy(whole_view(100));
    OK(karst_terrain_destroy(terrain));
    EXPECT_EQ(renderer.living, 0);
}

}  // namespace
}  // namespace karst::test
