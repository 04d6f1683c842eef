# The Godot addon. The target karst_godot_addon puts it together in addon/addons/karst of the build
# folder; scripts/godot-addon builds one that needs none of the system's libraries.

# The default world and the help for the native classes are built into the library.
file(GLOB karst_help_files CONFIGURE_DEPENDS help/*.xml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS default_world.json ${karst_help_files})
file(READ default_world.json karst_default_world)
set(karst_help_pages "")
foreach(page IN LISTS karst_help_files)
    file(READ ${page} text)
    string(APPEND karst_help_pages "R\"xml(${text})xml\",\n")
endforeach()
set(karst_embedded_files ${CMAKE_CURRENT_BINARY_DIR}/embedded_files.cpp)
configure_file(src/embedded_files.cpp.in ${karst_embedded_files} @ONLY)
set_source_files_properties(${karst_embedded_files} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

set(karst_godot_sources
    binding/classes.cpp binding/interface.cpp binding/variant.cpp
    voxels/buffer.cpp voxels/channel_values.cpp voxels/shapes.cpp
    saves/edit_stores.cpp saves/memory_folder.cpp
    worlds/block_resources.cpp worlds/builtin_generators.cpp worlds/graph_arguments.cpp
    worlds/scattered_foliage.cpp worlds/script_generator.cpp worlds/setup.cpp worlds/world_source.cpp
    drawing/appearance.cpp drawing/cooked_chunk.cpp drawing/drawing.cpp drawing/drawn_chunk.cpp
    drawing/mesh_arrays.cpp drawing/surface_data.cpp drawing/textures.cpp
    physics/bodies.cpp physics/faces.cpp physics/pieces.cpp
    terrain/edit_results.cpp terrain/running_terrain.cpp terrain/terrain_voxels.cpp
    entry.cpp instances.cpp)
list(TRANSFORM karst_godot_sources PREPEND src/)
add_library(karst_godot MODULE ${karst_godot_sources} ${karst_embedded_files})
karst_configure_target(karst_godot)
karst_check_includes(godot "core;graph;generators;modifiers;mesher;scatter;streaming;world;terrain;formats")
target_link_libraries(karst_godot PRIVATE karst::formats)

set(karst_addon_folder ${PROJECT_BINARY_DIR}/addon/addons/karst)
# Named for the system and the processor, as Godot spells them.
string(TOLOWER "karst.${CMAKE_SYSTEM_NAME}.${CMAKE_SYSTEM_PROCESSOR}" karst_library_name)
string(REPLACE aarch64 arm64 karst_library_name ${karst_library_name})
string(REPLACE amd64 x86_64 karst_library_name ${karst_library_name})
set_target_properties(karst_godot PROPERTIES
    PREFIX lib OUTPUT_NAME ${karst_library_name}
    LIBRARY_OUTPUT_DIRECTORY $<1:${karst_addon_folder}/bin>)
karst_configure_plugin(karst_godot karst_godot_init)
if(NOT MSVC AND NOT APPLE)
    target_link_options(karst_godot PRIVATE LINKER:--gc-sections)
endif()

add_custom_target(karst_godot_addon ALL
    COMMAND ${CMAKE_COMMAND} -D SOURCE=${PROJECT_SOURCE_DIR} -D ADDON=${karst_addon_folder}
        -D VERSION=${PROJECT_VERSION} -P ${CMAKE_CURRENT_SOURCE_DIR}/assemble.cmake
    DEPENDS karst_godot)
