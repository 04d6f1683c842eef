#include "viewer/viewer.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui.h>

#include <glm/common.hpp>

#include "viewer/panel.hpp"
#include "viewer/panel_painter.hpp"
#include "viewer/pilot.hpp"

namespace karst::viewer {
namespace {

/// In UTF-8 on every system.
std::string name_of(const std::filesystem::path& file) {
    const std::u8string name = file.filename().u8string();
    return {name.begin(), name.end()};
}

/// The sun stands to the left of the first view, where it shows shapes best.
Vec3 choose_sun(const Launch& launch) {
    const bool is_round = launch.planet_radius > 0 && launch.eye != Vec3d(0);
    const Vec3 zenith = is_round ? Vec3(glm::normalize(launch.eye)) : Vec3(0, 1, 0);
    Vec3 right = glm::cross(launch.direction, zenith);
    if (glm::length(right) < 0.01F) {
        right = glm::cross(std::abs(zenith.z) < 0.9F ? Vec3(0, 0, -1) : Vec3(0, 1, 0), zenith);
    }
    right = glm::normalize(right);
    return glm::normalize(-0.8F * right + 0.58F * zenith + 0.15F * glm::cross(right, zenith));
}

class Application {
public:
    Application(GLFWwindow* window, const Launch& launch)
        : window_(window),
          name_(name_of(launch.path)),
          planet_radius_(launch.planet_radius),
          to_sun_(choose_sun(launch)),
          sandbox_(launch),
          pilot_(launch.eye, launch.direction) {
        glfwSetWindowUserPointer(window, this);
        // A click that is over within one frame still counts.
        glfwSetInputMode(window, GLFW_STICKY_MOUSE_BUTTONS, GLFW_TRUE);
        glfwSetKeyCallback(
            window, [](GLFWwindow* from, int key, int /*code*/, int action, int /*modifiers*/) {
                if (action == GLFW_PRESS) {
                    static_cast<Application*>(glfwGetWindowUserPointer(from))->press(key);
                }
            });
        glfwSetScrollCallback(window, [](GLFWwindow* /*from*/, double /*across*/, double along) {
            ImGui::GetIO().MouseWheel += static_cast<float>(along);
        });
    }

    Result<> run() {
        Result<> started =
            terrain_painter_.start().and_then([&] { return panel_painter_.start(); }).and_then([&] {
                return load();
            });
        if (!started) {
            return started;
        }
        for (double last = glfwGetTime(); glfwWindowShouldClose(window_) == GLFW_FALSE;) {
            glfwPollEvents();
            const double now = glfwGetTime();
            frame(now, now - std::exchange(last, now));
        }
        return sandbox_.terrain().commit_and_wait();
    }

private:
    void press(int key) {
        if (key >= GLFW_KEY_1 && key <= GLFW_KEY_3) {
            controls_.tool.action = static_cast<Action>(key - GLFW_KEY_1);
        }
        controls_.undoes |= key == GLFW_KEY_Z;
        controls_.redoes |= key == GLFW_KEY_Y;
        controls_.saves |= key == GLFW_KEY_F5;
        controls_.reloads |= key == GLFW_KEY_R;
        controls_.walks ^= key == GLFW_KEY_G;
        controls_.style.tints_lods ^= key == GLFW_KEY_L;
        controls_.style.is_wireframe ^= key == GLFW_KEY_F;
        controls_.style.has_shadows ^= key == GLFW_KEY_H;
        controls_.style.has_details ^= key == GLFW_KEY_T;
        controls_.style.has_pixel_normals ^= key == GLFW_KEY_N;
        controls_.style.has_sea ^= key == GLFW_KEY_O;
        if (key == GLFW_KEY_ESCAPE) {
            glfwSetWindowShouldClose(window_, GLFW_TRUE);
        }
    }

    Result<> load() {
        return sandbox_.load().map([&] {
            terrain_painter_.reset({.palette = sandbox_.setup().palette,
                                    .view_distance = sandbox_.setup().viewer.view_distance,
                                    .to_sun = to_sun_,
                                    .planet_radius = planet_radius_,
                                    .sea = sandbox_.world().view.water});
            next_stroke_.reset();
        });
    }

    void frame(double now, double since_last) {
        const double seconds = std::clamp(since_last, 1e-4, 0.1);
        glm::ivec2 size;
        glm::ivec2 pixels;
        glfwGetWindowSize(window_, &size.x, &size.y);
        glfwGetFramebufferSize(window_, &pixels.x, &pixels.y);
        size = glm::max(size, 1);
        begin_panel(size, pixels, std::max(since_last, 1e-4));
        show_panel(controls_, sandbox_);
        const float aspect = static_cast<float>(size.x) / static_cast<float>(size.y);
        steer(seconds);
        edit(size, aspect);
        obey();
        sandbox_.move_viewer(pilot_.eye);
        // Uploads get a quarter of a frame, so that a slow machine is not slow to load as well.
        const Budget budget{.time = Seconds(std::max(since_last / 4, 0.002))};
        show_news(terrain_painter_.update(sandbox_.terrain(), budget, now));

        const auto distance = static_cast<float>(sandbox_.setup().viewer.view_distance);
        follow_graph();
        terrain_painter_.draw({pilot_.eye, pilot_.camera(aspect, distance), pixels,
                               graph_normals_.get(), &sandbox_.changed_ground()},
                              controls_.style);
        panel_painter_.draw();
        glfwSwapBuffers(window_);
        show_title();
    }

    /// Where the graph cannot be a shader, the panel says why, and the ground is drawn without.
    void follow_graph() {
        const Result<GlslGraph>& glsl = sandbox_.glsl();
        if (controls_.style.has_pixel_normals && sandbox_.glsl_has_changed()) {
            Result<std::unique_ptr<GraphNormals>> made = glsl.and_then(GraphNormals::create);
            controls_.why_no_pixel_normals = made ? "" : made.error().message;
            graph_normals_ = made ? std::move(*made) : nullptr;
        }
        if (controls_.style.has_pixel_normals && graph_normals_ != nullptr) {
            graph_normals_->set_uniforms(glsl->uniforms);
        }
    }

    void begin_panel(const glm::vec2& size, const glm::vec2& pixels, double seconds) {
        ImGuiIO& io = ImGui::GetIO();
        glm::dvec2 cursor;
        glfwGetCursorPos(window_, &cursor.x, &cursor.y);
        io.DisplaySize = {size.x, size.y};
        io.DisplayFramebufferScale = {pixels.x / size.x, pixels.y / size.y};
        io.DeltaTime = static_cast<float>(seconds);
        io.MousePos = {static_cast<float>(cursor.x), static_cast<float>(cursor.y)};
        for (const int button : {GLFW_MOUSE_BUTTON_LEFT, GLFW_MOUSE_BUTTON_RIGHT}) {
            io.MouseDown[button] = glfwGetMouseButton(window_, button) == GLFW_PRESS;
        }
        ImGui::NewFrame();
    }

    void steer(double seconds) {
        const auto is_held = [&](int key) { return glfwGetKey(window_, key) == GLFW_PRESS; };
        const auto axis = [&](int less, int more) {
            return (is_held(more) ? 1 : 0) - (is_held(less) ? 1 : 0);
        };
        const ImGuiIO& io = ImGui::GetIO();
        if (!io.WantCaptureMouse) {
            pilot_.turn(glm::vec2(io.MouseDelta.x, io.MouseDelta.y) *
                        (io.MouseDown[1] ? 0.004F : 0));
            controls_.tool.radius = std::clamp(controls_.tool.radius + io.MouseWheel, 1.0F, 32.0F);
        }
        pilot_.walks = controls_.walks;
        if (planet_radius_ > 0) {
            pilot_.pace = std::max(1.0, (glm::length(pilot_.eye) - planet_radius_) / 1000);
        }
        pilot_.move({axis(GLFW_KEY_A, GLFW_KEY_D), axis(GLFW_KEY_C, GLFW_KEY_SPACE),
                     axis(GLFW_KEY_S, GLFW_KEY_W)},
                    is_held(GLFW_KEY_LEFT_SHIFT), seconds, sandbox_.terrain().snapshot(),
                    sandbox_.is_blocky());
    }

    /// A held button repeats, and all that it does is one step to undo.
    void edit(const glm::vec2& size, float aspect) {
        const ImGuiIO& io = ImGui::GetIO();
        if (!io.MouseDown[0] || io.WantCaptureMouse) {
            if (std::exchange(next_stroke_, std::nullopt)) {
                sandbox_.end_stroke();
            }
            return;
        }
        if (!next_stroke_) {
            sandbox_.begin_stroke();
        }
        if (glfwGetTime() >= next_stroke_.value_or(0)) {
            next_stroke_ = glfwGetTime() + (next_stroke_ ? 0.12 : 0.4);
            const glm::vec2 point(2 * io.MousePos.x / size.x - 1, 1 - 2 * io.MousePos.y / size.y);
            controls_.report(sandbox_.use(controls_.tool, pilot_.ray(point, aspect)));
        }
    }

    void obey() {
        Terrain& terrain = sandbox_.terrain();
        const auto report = [&](const auto& result) {
            controls_.report(result.map([](auto... /*value*/) {}));
        };
        if (std::exchange(controls_.undoes, false)) {
            report(sandbox_.undo());
        }
        if (std::exchange(controls_.redoes, false)) {
            report(sandbox_.redo());
        }
        if (std::exchange(controls_.saves, false)) {
            report(sandbox_.has_save()
                       ? terrain.commit()
                       : tl::unexpected(Error{"there is no save; start with --save DIR"}));
        }
        if (std::exchange(controls_.reloads, false) || sandbox_.file_has_changed()) {
            controls_.report(load());
        }
    }

    void show_news(const Update& update) {
        for (const Error& error : update.errors) {
            controls_.report(tl::unexpected(error));
        }
        if (update.committed && sandbox_.has_save()) {
            controls_.news = "Saved, as commit " + std::to_string(*update.committed) + '.';
        }
        for (const std::string& warning : update.warnings) {
            // Without a save, the store only carries edits over a reload, to another generator.
            controls_.news =
                sandbox_.has_save() || !warning.starts_with("the save") ? warning : controls_.news;
        }
    }

    void show_title() {
        const Vec3i at(glm::round(pilot_.eye));
        const bool is_loaded = sandbox_.terrain().is_idle() && terrain_painter_.is_settled();
        const std::string title = "Karst: " + name_ + " at " + std::to_string(at.x) + ',' +
                                  std::to_string(at.y) + ',' + std::to_string(at.z) +
                                  (is_loaded ? "" : " (loading)") +
                                  (controls_.problem.empty() ? "" : " (error)");
        if (std::exchange(title_, title) != title) {
            glfwSetWindowTitle(window_, title.c_str());
        }
    }

    GLFWwindow* window_;
    std::string name_;
    std::string title_;
    double planet_radius_;
    Vec3 to_sun_;
    Sandbox sandbox_;
    Pilot pilot_;
    Controls controls_;
    TerrainPainter terrain_painter_;
    std::unique_ptr<GraphNormals> graph_normals_;
    PanelPainter panel_painter_;
    std::optional<double> next_stroke_;  ///< When the held button edits again.
};

/// Makes its context the current one. Returns null if it cannot be opened.
GLFWwindow* open_window(const glm::ivec2& size, int samples_per_pixel) {
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_SAMPLES, samples_per_pixel);
    GLFWwindow* const window =
        glfwCreateWindow(size.x, size.y, "Karst (loading)", nullptr, nullptr);
    if (window != nullptr) {
        glfwMakeContextCurrent(window);
    }
    return window;
}

}  // namespace

Result<> run(const Launch& launch) {
    GLFWwindow* window = glfwInit() == GLFW_TRUE ? open_window(launch.size, 4) : nullptr;
    // Without a GPU, multisampling more than doubles a frame's time. Only a context can tell.
    if (window != nullptr && is_software_renderer()) {
        glfwDestroyWindow(window);
        window = open_window(launch.size, 0);
    }
    Result<> result;
    if (window == nullptr) {
        const char* cause = nullptr;
        glfwGetError(&cause);
        result = tl::unexpected(
            Error{std::string("cannot open a window (") +
                  (cause != nullptr ? cause : "no cause is known") +
                  "); it needs a display and OpenGL 3.3, and karst render does not"});
    } else {
        glfwSwapInterval(1);
        result = Application(window, launch).run();
    }
    glfwTerminate();
    return result;
}

}  // namespace karst::viewer
