// A world file, its terrain and the tools that edit it. It knows nothing of windows.
#pragma once

#include <utility>

#include "karst/glsl/glsl.hpp"
#include "karst/terrain/terrain.hpp"
#include "viewer/changed_ground.hpp"
#include "viewer/viewer.hpp"

namespace karst::viewer {

enum class Action : std::uint8_t { dig, build, paint };

struct Tool {
    Action action = Action::dig;
    float radius = 4;
    int material = 1;  ///< In a blocky world, the type.
};

class Sandbox {
public:
    explicit Sandbox(Launch launch);

    /// Reads the file again. If that fails, the old world stays.
    [[nodiscard]] Result<> load();

    /// Whether the file was written since this was last asked.
    [[nodiscard]] bool file_has_changed();

    [[nodiscard]] std::vector<Parameter> parameters() const;
    [[nodiscard]] Result<> set_parameter(const std::string& name, double value);

    void move_viewer(const Vec3d& eye);

    /// All the uses between these two are one step to undo.
    void begin_stroke();
    void end_stroke();
    [[nodiscard]] Result<> use(const Tool& tool, const Ray& ray);
    [[nodiscard]] Result<> undo();
    [[nodiscard]] Result<> redo();

    /// The distance as a shader's function, or why the world has none.
    [[nodiscard]] const Result<GlslGraph>& glsl() const { return glsl_; }
    /// Whether its code was made anew since this was last asked. Its uniforms change without that.
    [[nodiscard]] bool glsl_has_changed() { return std::exchange(is_glsl_new_, false); }
    [[nodiscard]] const ChangedGround& changed_ground() const { return changed_; }

    [[nodiscard]] Terrain& terrain() { return *terrain_; }
    [[nodiscard]] const World& world() const { return world_; }
    [[nodiscard]] const WorldSetup& setup() const { return setup_; }
    [[nodiscard]] bool is_blocky() const;
    [[nodiscard]] bool has_save() const { return launch_.is_save_kept; }

private:
    void make_glsl();
    void set_uniform(const std::string& parameter, double value);

    Launch launch_;
    std::filesystem::file_time_type written_;
    World world_;
    WorldSetup setup_;
    std::optional<Terrain> terrain_;
    ViewerId viewer_{};
    Result<GlslGraph> glsl_;
    bool is_glsl_new_ = false;
    ChangedGround changed_;
};

}  // namespace karst::viewer
