find_package(glm REQUIRED)
find_package(tl-expected REQUIRED)

karst_add_module(core
    SOURCES
        assert.cpp base64.cpp curve.cpp distance_baker.cpp encoding.cpp fail.cpp image.cpp
        material_mix.cpp mesh_shape.cpp scratch.cpp simd.cpp standard_floats.cpp text.cpp
        triangle_tree.cpp)
karst_add_os_sources(karst_core
    POSIX src/os/paths_posix.cpp
    WINDOWS src/os/calls_windows.cpp src/os/paths_windows.cpp)
target_link_libraries(karst_core PUBLIC glm::glm tl::expected)
karst_use_highway(karst_core)

# libc++ reads floats with std::from_chars() only from its version 20 on.
include(CheckCXXSourceCompiles)
set(CMAKE_CXX_STANDARD 20)
check_cxx_source_compiles([[
    #include <charconv>
    int main(int, char** texts) { double number; std::from_chars(texts[0], texts[1], number); }
]] KARST_HAS_FLOAT_FROM_CHARS)
unset(CMAKE_CXX_STANDARD)
if(NOT KARST_HAS_FLOAT_FROM_CHARS)
    find_path(KARST_FAST_FLOAT fast_float/fast_float.h REQUIRED)
    target_include_directories(karst_core SYSTEM PRIVATE ${KARST_FAST_FLOAT})
    target_compile_definitions(karst_core PRIVATE KARST_WITH_FAST_FLOAT)
endif()
