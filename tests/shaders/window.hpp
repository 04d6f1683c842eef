// An OpenGL context for a test.
#pragma once

#include "viewer/gl.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <gtest/gtest.h>

#include <stdexcept>

namespace karst::test {

/// It must outlive every OpenGL object, and fails the test if any call went wrong.
class Window {
public:
    static constexpr int side = 128;  ///< In pixels.

    Window() {
        glfwInit();
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
        glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
        window_ = glfwCreateWindow(side, side, "test", nullptr, nullptr);
        if (window_ == nullptr) {
            throw std::runtime_error("there is no display; run this with on_virtual_display.py");
        }
        glfwMakeContextCurrent(window_);
    }

    ~Window() {
        EXPECT_EQ(glGetError(), GLenum{GL_NO_ERROR});
        glfwDestroyWindow(window_);
    }

    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;

private:
    GLFWwindow* window_ = nullptr;
};

}  // namespace karst::test
