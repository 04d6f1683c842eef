#include <oneapi/tbb/task_arena.h>

#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "render/instance_meshes.hpp"
#include "render/renderer.hpp"
#include "render/view_finder.hpp"

namespace karst::cli {

Result<> run(const RenderOptions& options) {
    KARST_TRY(check_memory_for(options.size.x, options.size.y));
    KARST_ASSIGN(Stage stage, Stage::open(options.world));
    const Generator& generator = stage.generator();
    const Landscape landscape = survey(generator);
    std::vector<Vec3d> viewers = stage.viewers();
    std::optional<Vec3d> look =
        options.look || !options.world.viewers.empty() ? options.look : stage.world.view.look;
    // Unless it is given, a round world's view distance follows from the eye.
    const double reach = landscape.round && !options.world.view_distance
                             ? max_coordinate_for(generator.precision())
                             : stage.setup.viewer.view_distance;
    if (viewers.empty()) {
        const ChosenView view =
            choose_view(generator, landscape, choose_eye(generator, landscape), reach);
        viewers = {view.eye};
        look = look ? look : view.look;
    } else if (options.world.viewers.empty() && options.world.view_distance &&
               is_too_high(generator, landscape, viewers[0], reach)) {
        // The world file's viewer was placed for another view distance.
        const ChosenView view = choose_view(generator, landscape, viewers[0], reach);
        viewers = {view.eye};
        look = view.look && !options.look ? view.look : look;
    }
    const Vec3d eye = viewers.front();
    reach_whole_world(options.world, landscape, eye, stage.setup);
    // A picture needs about a cell to every few pixels, which is finer than a game does.
    if (!options.world.lod_distance) {
        stage.setup.settings.lod.lod_distance =
            std::max(stage.setup.settings.lod.lod_distance, 320.0);
    }

    if (look == eye) {
        return fail("the viewer looks at its own position; give --look another point");
    }
    KARST_ASSIGN(const ShownMeshes shown, stage.stream(viewers));
    const std::vector<ChunkMesh> chunks = shown.list();
    const Vec3 forward =
        look ? Vec3(glm::normalize(*look - eye)) : choose_direction(generator, landscape, eye);
    const std::vector<ChunkMesh> meshes = with_instances(chunks, stage.setup.palette);
    const Scene scene{.chunks = meshes,
                      .ground_count = chunks.size(),
                      .details = shown.details(),
                      .landscape = landscape,
                      .eye = Frame::facing(eye, forward, landscape.up_at(eye)),
                      .view_distance = stage.setup.viewer.view_distance,
                      .palette = stage.setup.palette,
                      .has_materials = generator.channels().materials,
                      .water = options.water ? options.water : stage.world.view.water,
                      .tint_lods = options.tint_lods,
                      .surfaces = further_surfaces_of(chunks, stage.setup.palette)};
    tbb::task_arena arena(
        std::clamp(options.world.thread_count(), 1, tbb::info::default_concurrency()));
    KARST_ASSIGN(const Picture picture,
                 arena.execute([&] { return render(scene, options.size.x, options.size.y); }));
    KARST_TRY(picture.save(options.output));
    std::cout << formats::to_text(options.output) << ": " << describe(chunks) << '\n';
    return {};
}

}  // namespace karst::cli
