#include "commands/commands.hpp"
#include "core/src/fail.hpp"

#ifdef KARST_HAS_VIEWER

#include "render/view_finder.hpp"
#include "viewer/viewer.hpp"

namespace karst::cli {

Result<> run(const ViewOptions& options) {
    const WorldOptions& given = options.world;
    if (!given.script.empty()) {
        return fail("the viewer takes no script; apply it with karst edit, and view that --save");
    }
    KARST_ASSIGN(const Stage stage, Stage::open(given));
    const Landscape landscape = survey(stage.generator());
    const Vec3d eye = stage.viewers().empty() ? choose_eye(stage.generator(), landscape)
                                              : stage.viewers().front();
    const std::optional<Vec3d> look =
        options.look || !given.viewers.empty() ? options.look : stage.world.view.look;
    // The eye may fly up from the ground, so a vast planet must be in view as from an orbit.
    const double orbit = std::max(glm::length(eye), 3 * landscape.reach);
    const Vec3d farthest_eye = landscape.is_vast() ? Vec3d(0, orbit, 0) : eye;
    viewer::Launch launch{.path = given.path,
                          .address = given.address(),
                          .parameters = given.parameters,
                          .seed = given.seed,
                          .adjust =
                              [&](WorldSetup& setup) {
                                  given.adjust(setup);
                                  reach_whole_world(given, landscape, farthest_eye, setup);
                                  setup.settings.threading = {given.threads};
                              },
                          .eye = eye,
                          .direction = look && look != eye
                                           ? Vec3(glm::normalize(*look - eye))
                                           : choose_direction(stage.generator(), landscape, eye),
                          .size = options.size,
                          .planet_radius = landscape.round ? landscape.radius : 0};
    KARST_ASSIGN(launch.save, stage.open_store(SaveAccess::write));
    launch.prepare = [&](World& world) { return set_parameters(world, given.parameter_texts); };
    launch.is_save_kept = !given.save.empty();
    return viewer::run(launch);
}

}  // namespace karst::cli

#else

karst::Result<> karst::cli::run(const ViewOptions& /*options*/) {
    return fail("this karst was built without its viewer; configure with -DKARST_BUILD_VIEWER=ON");
}

#endif
