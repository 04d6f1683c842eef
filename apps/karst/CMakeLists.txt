find_package(CLI11 REQUIRED)
find_package(TBB REQUIRED)

add_executable(karst
    main.cpp picture.cpp slice.cpp stage.cpp
    bake/save_baker.cpp bake/shard.cpp commands/bake.cpp commands/design.cpp commands/view.cpp
    commands/bench.cpp commands/edit.cpp commands/export.cpp commands/import.cpp commands/inspect.cpp
    commands/nodes.cpp commands/render.cpp commands/sample.cpp commands/save_tools.cpp
    commands/glsl.cpp commands/scatter.cpp commands/tiles.cpp
    render/atmosphere.cpp render/ground_colors.cpp render/ground_search.cpp
    render/instance_meshes.cpp
    render/landscape.cpp render/rasterizer.cpp render/texturing.cpp
    render/renderer.cpp render/shadows.cpp render/view_finder.cpp)
karst_configure_target(karst)
target_include_directories(karst PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(karst PRIVATE KARST_VERSION="${PROJECT_VERSION}")
target_link_libraries(karst PRIVATE karst::formats karst::glsl karst_workloads CLI11::CLI11 TBB::tbb)
karst_add_os_sources(karst POSIX process_posix.cpp WINDOWS process_windows.cpp)
if(NOT MSVC)
    # Parsing arguments takes no time; optimising CLI11 takes a lot.
    set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()
