#include "commands/commands.hpp"
#include "core/src/fail.hpp"

#ifdef KARST_HAS_DESIGNER

#include <iostream>

#include "designer/server/designer.hpp"
#include "formats/src/files.hpp"
#include "process.hpp"
#include "render/ground_search.hpp"
#include "render/view_finder.hpp"

namespace karst::cli {
namespace {

/// The world's own view if it has one, circling round the ground in the middle of it.
designer::Viewpoint find_viewpoint(const DraftWorld& draft) {
    constexpr double distance_without_ground = 400;
    const Generator& generator = *draft.setup.settings.generator;
    const WorldView& view = draft.world.view;
    // Passes are slow to sample far and wide, and make no planets.
    const Landscape landscape = generator.as_graph() != nullptr ? survey(generator) : Landscape();
    const Vec3d eye = view.viewer ? *view.viewer : choose_eye(generator, landscape);
    if (landscape.round) {
        const Vec3d outside =
            glm::length(eye) > landscape.reach ? eye : choose_eye(generator, landscape);
        return {outside, Vec3d(0), landscape.radius, landscape.reach};
    }
    const Vec3d direction = view.look && view.look != eye
                                ? glm::normalize(*view.look - eye)
                                : Vec3d(choose_direction(generator, landscape, eye));
    const std::optional<GroundPoint> found = ground_along(generator, eye, direction);
    const double distance = found ? glm::distance(eye, found->ground) : distance_without_ground;
    return {eye, eye + direction *
                           std::clamp(distance, 10.0, std::max(view.view_distance * 0.75, 10.0))};
}

}  // namespace

Result<> run(const DesignOptions& options) {
    const auto announce = [&](const std::string& url, const std::filesystem::path& file) {
        std::cout << url << "\nEditing " << formats::to_text(file) << "\nPress Ctrl+C to end."
                  << std::endl;
        if (!options.has_no_browser && !open_in_browser(url)) {
            warn("no browser could be started; open that address yourself");
        }
    };
    return designer::run(
        {.path = WorldOptions{.path = options.path, .node = options.node}.address(),
         .options = {options.folder, options.output},
         .port = options.port,
         .ends_when_unused = options.ends_when_unused,
         .find_viewpoint = find_viewpoint,
         .on_listening = announce});
}

}  // namespace karst::cli

#else

karst::Result<> karst::cli::run(const DesignOptions& /*options*/) {
    return fail("this karst was built without its designer; install npm and cpp-httplib, and ",
                "configure it with -DKARST_BUILD_DESIGNER=ON");
}

#endif
