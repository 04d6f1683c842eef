find_package(glfw3 3.3 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(karst_graphics REQUIRED IMPORTED_TARGET epoxy imgui)

# The shaders are built in, so that the program runs from anywhere.
file(GLOB karst_shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${karst_shaders})
set(karst_shader_entries "")
foreach(shader IN LISTS karst_shaders)
    cmake_path(GET shader FILENAME name)
    file(READ ${shader} text)
    string(APPEND karst_shader_entries "{\"${name}\", R\"glsl(${text})glsl\"},\n")
endforeach()
set(karst_shader_files ${CMAKE_CURRENT_BINARY_DIR}/shader_files.cpp)
configure_file(shader_files.cpp.in ${karst_shader_files} @ONLY)
set_source_files_properties(${karst_shader_files} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(karst_viewer STATIC
    changed_ground.cpp chunk_set.cpp depth_slices.cpp gl.cpp gpu_chunk.cpp graph_normals.cpp
    palette_textures.cpp panel.cpp
    panel_painter.cpp pilot.cpp sandbox.cpp shadow_maps.cpp terrain_painter.cpp
    viewer.cpp ${karst_shader_files})
karst_configure_target(karst_viewer)
# It is a host like any other, and cannot reach the library's own headers.
set_target_properties(karst_viewer PROPERTIES INCLUDE_DIRECTORIES "")
target_include_directories(karst_viewer PUBLIC ${PROJECT_SOURCE_DIR}/apps)
target_link_libraries(karst_viewer PRIVATE karst::formats karst::glsl glfw PkgConfig::karst_graphics)

# The tests of the shaders draw with the viewer's own code.
add_library(karst_viewer_parts INTERFACE)
target_link_libraries(karst_viewer_parts INTERFACE
    karst_viewer karst::formats karst::glsl glfw PkgConfig::karst_graphics)

target_link_libraries(karst PRIVATE karst_viewer)
target_compile_definitions(karst_viewer INTERFACE KARST_HAS_VIEWER)
