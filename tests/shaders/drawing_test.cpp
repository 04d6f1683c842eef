// Whole pictures of a terrain, drawn by the viewer's code with a clock that the test moves.
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

#include "shaders/window.hpp"
#include "support/fields.hpp"
#include "support/results.hpp"
#include "viewer/terrain_painter.hpp"

namespace karst::test {
namespace {

constexpr int pixel_count = Window::side * Window::side;
using Pixels = std::vector<Color>;

/// Looks straight down, with a right angle from edge to edge, x to the right and -z upwards.
/// The terrain has no threads, so it works only when it is told to.
class Studio {
public:
    Studio(Field::Distance ground, const Vec3d& viewer_at, const Vec3d& eye_at) : eye(eye_at) {
        TerrainSettings settings{.generator = std::make_shared<Field>(std::move(ground)),
                                 .lod = {16, 3, 20},
                                 .threading = {0}};
        viewer::TerrainPainter::prepare(settings);
        terrain.emplace(must(Terrain::create(settings)));
        viewer_id = must(terrain->add_viewer({viewer_at, 120}));
        must(painter_.start());
        painter_.reset({.palette = {.materials = {{"rock", Vec3(0.2F)}}},
                        .view_distance = 600,
                        .to_sun = {0.6F, 0.8F, 0}});
        settle();
    }

    void update() { EXPECT_TRUE(painter_.update(*terrain, {}, now).errors.empty()); }

    /// Hands everything over, while the clock stands still.
    void finish_work() {
        do {
            terrain->work();
            update();
        } while (!terrain->is_idle());
    }

    Pixels settle() {
        finish_work();
        now += 10;
        update();
        Pixels pixels = picture();
        while (!painter_.is_settled()) {
            pixels = picture();
        }
        return pixels;
    }

    Pixels picture() {
        const glm::mat4 camera = glm::perspective(glm::radians(90.0F), 1.0F, 0.2F, 1000.0F) *
                                 glm::lookAt(Vec3(0), Vec3(0, -1, 0), Vec3(0, 0, -1));
        painter_.draw({eye, camera, glm::ivec2(Window::side)}, style);
        Pixels pixels(pixel_count);
        glReadPixels(0, 0, Window::side, Window::side, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
        return pixels;
    }

    /// How many surfaces each pixel got, hidden or not. The sky is one.
    std::vector<std::uint8_t> count_surfaces() {
        glClear(GL_STENCIL_BUFFER_BIT);
        glEnable(GL_STENCIL_TEST);
        glStencilOp(GL_KEEP, GL_INCR, GL_INCR);
        picture();
        glDisable(GL_STENCIL_TEST);
        std::vector<std::uint8_t> counts(pixel_count);
        glReadPixels(0, 0, Window::side, Window::side, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
                     counts.data());
        return counts;
    }

    std::optional<Terrain> terrain;
    ViewerId viewer_id{};
    Vec3d eye;
    viewer::Style style{.has_shadows = false};
    double now = 0;

private:
    Window window_;
    viewer::TerrainPainter painter_;
};

/// The pixels whose red differs by more than `tolerance`.
int differing(const Pixels& a, const Pixels& b, int tolerance = 0) {
    int count = 0;
    for (int i = 0; i < pixel_count; ++i) {
        count += std::abs(a[i].red - b[i].red) > tolerance ? 1 : 0;
    }
    return count;
}

float level_ground(const Vec3& at) {
    return at.y - 0.5F;
}

/// It repeats every 64 voxels, exactly.
float gentle_hills(const Vec3& at) {
    const Vec3 phase = glm::mod(at, 64.0F) * (6.2831853F / 64);
    return at.y - 0.5F - 1.5F * std::sin(2 * phase.x) * std::cos(phase.z);
}

TEST(Drawing, LosesAndDoublesNoPixelWhileFadesOverlapAndAnEditCutsIn) {
    Studio studio(gentle_hills, {0, 5, 0}, {10.3, 50, 0.2});
    studio.style.tints_lods = true;
    for (int step = 1; step <= 12; ++step) {
        must(studio.terrain->move_viewer(studio.viewer_id, {45 * std::sin(step), 5, 3.0 * step}));
        if (step % 5 == 0) {
            must(studio.terrain->edit(Brush{Sphere{{3.0 * step, 22, 0}, 22}, BrushMode::remove}));
        }
        studio.finish_work();
        studio.now += 0.23 * viewer::fade_seconds;
        studio.update();
        const std::vector<std::uint8_t> counts = studio.count_surfaces();
        ASSERT_EQ(std::count(counts.begin(), counts.end(), 2), pixel_count) << "step " << step;
    }
}

TEST(Drawing, FadesAChangeOfLodEvenly) {
    Studio studio(level_ground, {-30, 5, 0}, {0, 50, 0});
    studio.style = {.tints_lods = true, .has_shadows = false, .has_details = false};
    const Pixels before = studio.picture();
    must(studio.terrain->move_viewer(studio.viewer_id, {30, 5, 0}));
    studio.finish_work();
    EXPECT_EQ(studio.picture(), before);
    studio.now += viewer::fade_seconds / 4;
    studio.update();
    const int after_a_quarter = differing(before, studio.picture(), 8);
    const int in_the_end = differing(before, studio.settle(), 8);
    EXPECT_GT(in_the_end, pixel_count / 10);
    EXPECT_NEAR(after_a_quarter, in_the_end / 4.0, in_the_end / 40.0);
}

TEST(Drawing, ShowsAnEditAtOnce) {
    Studio studio(gentle_hills, {0, 5, 0}, {0, 14, 0});
    const Pixels before = studio.picture();
    must(studio.terrain->edit(Brush{Sphere{{0, 1, 0}, 5}, BrushMode::remove}));
    studio.finish_work();
    const Pixels at_once = studio.picture();
    EXPECT_GT(differing(before, at_once, 8), 500);
    EXPECT_EQ(at_once, studio.settle());
}

TEST(Drawing, KeepsTheDetailOfAnEditedChunkUntilItsNewTextureComes) {
    // The ripples are too fine for the mesh of the distant chunk that fills the picture.
    const auto rippled = [](const Vec3& at) { return at.y - 9 - 0.8F * std::sin(1.3F * at.x); };
    Studio studio(rippled, {0, 10, 0}, {96, 29, 32});
    const Pixels before = studio.picture();
    studio.style.has_details = false;
    EXPECT_GT(differing(before, studio.picture(), 8), pixel_count / 3);
    studio.style.has_details = true;

    const Sphere out_of_sight{{123, 9, 59}, 3};
    must(studio.terrain->edit(Brush{out_of_sight, BrushMode::remove}));
    int frames_without_texture = 0;
    while (!studio.terrain->is_idle()) {
        studio.terrain->work();
        studio.update();
        frames_without_texture += studio.terrain->stats().pending_details > 0 ? 1 : 0;
        ASSERT_EQ(differing(before, studio.picture(), 8), 0);
    }
    EXPECT_GT(frames_without_texture, 0);
}

TEST(Drawing, IsTheSameMillionsOfVoxelsOut) {
    const auto picture_at = [](const Vec3d& place) {
        return Studio(gentle_hills, place, place + Vec3d(-1.37, 4, 0.71)).picture();
    };
    const Pixels near = picture_at(Vec3d(0));
    EXPECT_EQ(differing(near, picture_at({4096.0 * 1000, 0, -4096.0 * 700})), 0);
    EXPECT_GT(differing(near, picture_at({64, 0, 0}), 4), pixel_count / 2);
}

TEST(Drawing, DoesNotJumpWhereTexturePositionsWrapRound) {
    Studio studio(level_ground, {0, 5, 0}, {1e-6, 8, 1e-6});
    const Pixels before = studio.picture();
    studio.eye = {-1e-6, 8, -1e-6};
    EXPECT_EQ(differing(before, studio.picture(), 2), 0);
}

TEST(Drawing, HidesTheRepeatsOfItsTextures) {
    // Both of rock's layers would repeat after 64 voxels.
    Studio studio(level_ground, {0, 5, 0}, {-32, 20, 0});
    const Pixels before = studio.picture();
    studio.eye.x += 64;
    EXPECT_GT(differing(before, studio.picture(), 4), pixel_count / 2);
}

TEST(Drawing, CastsAShadowWhereTheSunPutsItAndNowhereElse) {
    // A pixel is one voxel of the ground. Far out, so that the cascades' sums are tested too.
    const Vec3d place(3'000'000, 0, 0);
    Studio studio(level_ground, place, place + Vec3d(0, 64.5, 0));
    studio.style.has_shadows = true;
    studio.settle();
    // The ball is out of the picture, and its shadow's centre is 52.5 voxels to its left.
    must(studio.terrain->edit(Brush{Sphere{place + Vec3d(52.5, 70.5, 0), 12}}));
    const Pixels shaded = studio.settle();
    studio.style.has_shadows = false;
    const Pixels unshaded = studio.picture();
    for (int y = 0; y < Window::side; ++y) {
        for (int x = 0; x < Window::side; ++x) {
            const double in_oval = std::hypot((x - 63.5) / 15, (y - 63.5) / 12);
            const int loss = unshaded[y * Window::side + x].red - shaded[y * Window::side + x].red;
            ASSERT_TRUE(in_oval > 0.75 || loss > 10) << x << ',' << y;
            ASSERT_TRUE(in_oval < 1.25 || loss == 0) << x << ',' << y;
        }
    }
}

}  // namespace
}  // namespace karst::test
