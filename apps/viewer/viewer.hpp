// A window on a world. It uses only Karst's public interface, so it is an example of a host too.
#pragma once

#include "karst/formats/world_file.hpp"

namespace karst::viewer {

struct Launch {
    std::filesystem::path path;     ///< The file, which is watched for changes.
    std::filesystem::path address;  ///< The same for load_world(), with any name of a terrain.
    ParameterValues parameters;
    std::optional<int> seed;
    std::function<Result<>(World&)> prepare;  ///< Called on each world before it is compiled.
    std::function<void(WorldSetup&)> adjust;  ///< Called after each load.
    std::shared_ptr<Store> save;              ///< Null starts with no edits.
    bool is_save_kept = false;                ///< If not, edits last until the window closes.
    Vec3d eye{0};
    Vec3 direction{0, 0, -1};
    glm::ivec2 size{1280, 720};
    double planet_radius = 0;  ///< Of a round world about the origin, for its sky and its sea.
};

/// Returns when the window is closed and the edits are saved.
[[nodiscard]] Result<> run(const Launch& launch);

}  // namespace karst::viewer
