find_package(glfw3 3.3 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(karst_graphics REQUIRED IMPORTED_TARGET epoxy imgui)

add_library(karst_viewer STATIC
    gl.cpp panel.cpp panel_painter.cpp pilot.cpp sandbox.cpp terrain_painter.cpp viewer.cpp)
karst_configure_target(karst_viewer)
# It is a host like any other, and cannot reach the library's own headers.
set_target_properties(karst_viewer PROPERTIES INCLUDE_DIRECTORIES "")
target_include_directories(karst_viewer PUBLIC ${PROJECT_SOURCE_DIR}/apps)
target_link_libraries(karst_viewer PRIVATE karst::formats glfw PkgConfig::karst_graphics)

target_link_libraries(karst PRIVATE karst_viewer)
target_compile_definitions(karst_viewer INTERFACE KARST_HAS_VIEWER)
