find_package(PNG REQUIRED)
find_package(nlohmann_json REQUIRED)  # A static TinyGLTF needs it, and does not look for it.
find_package(TinyGLTF CONFIG QUIET)
find_package(OpenEXR REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(karst_compression REQUIRED IMPORTED_TARGET liblz4 libzstd)
if(KARST_WITH_TIFF)
    # From this version on, each open file has its own handler for errors.
    find_package(TIFF 4.5 REQUIRED)
    set(karst_tiff_library TIFF::TIFF)
    set(karst_tiff_sources images/geotiff.cpp images/tiff.cpp)
else()
    set(karst_tiff_sources images/tiff_absent.cpp)
endif()

karst_add_module(formats
    SOURCES
        edit_script.cpp file_source.cpp files.cpp graph_files.cpp
        mistaken_worlds.cpp palette.cpp parameter_text.cpp point_list.cpp scene_world.cpp scene_writer.cpp
        shape_files.cpp world_file.cpp world_generator.cpp world_sections.cpp world_setup.cpp
        blocks/block_files.cpp blocks/pass_files.cpp blocks/tile_worlds.cpp
        blocks/vox.cpp blocks/world_graph.cpp blocks/world_graph_kinds.cpp
        blocks/world_graph_writer.cpp
        godot/builtin_import.cpp godot/graph_data.cpp godot/graph_import.cpp godot/importer.cpp
        godot/noise_resources.cpp godot/project.cpp godot/table_resources.cpp godot/text_format.cpp
        godot/uid_index.cpp
        godot/port/other_files.cpp godot/port/porting.cpp godot/port/resources.cpp
        godot/port/scene_port.cpp godot/port/scene_text.cpp godot/port/scripts.cpp
        godot/port/small_nodes.cpp godot/port/terrain_node.cpp godot/port/voxel_classes.cpp
        godot/save/block_places.cpp godot/save/database.cpp godot/save/metadata.cpp
        godot/save/region_folder.cpp godot/save/save_blocks.cpp godot/save/save_import.cpp
        godot/save/variant.cpp
        godot/scene/array_mesh.cpp godot/scene/block_library.cpp godot/scene/block_models.cpp
        godot/scene/conversion.cpp godot/scene/instances.cpp godot/scene/materials.cpp
        godot/scene/meshes.cpp godot/scene/primitive_meshes.cpp godot/scene/scene_import.cpp
        godot/scene/scene_tree.cpp
        ground/ground_layers.cpp ground/ground_looks.cpp ground/shader_textures.cpp
        ground/tileable_noise.cpp
        images/color_heights.cpp images/exr.cpp images/image_files.cpp images/packed_pixels.cpp
        images/png.cpp images/raw.cpp images/raw_checks.cpp images/voids.cpp ${karst_tiff_sources}
        meshes/gltf_file.cpp meshes/gltf_reader.cpp meshes/gltf_writer.cpp meshes/mesh_files.cpp
        meshes/obj_reader.cpp meshes/obj_writer.cpp meshes/polygon.cpp
    USES core noise graph generators modifiers mesher scatter streaming world terrain)
target_link_libraries(karst_formats PRIVATE
    PNG::PNG OpenEXR::OpenEXR ${karst_tiff_library}
    PkgConfig::karst_compression)
set(karst_links_tinygltf ${TinyGLTF_FOUND} PARENT_SCOPE)
if(TinyGLTF_FOUND)
    target_link_libraries(karst_formats PRIVATE TinyGLTF::TinyGLTF)
else()
    # Debian builds it into a library, but vcpkg has only its header. Karst needs none of its images.
    find_path(KARST_TINYGLTF tiny_gltf.h REQUIRED)
    target_include_directories(karst_formats SYSTEM PRIVATE ${KARST_TINYGLTF})
    target_link_libraries(karst_formats PRIVATE nlohmann_json::nlohmann_json)
    target_compile_definitions(karst_formats PRIVATE TINYGLTF_NO_STB_IMAGE TINYGLTF_NO_STB_IMAGE_WRITE)
    target_sources(karst_formats PRIVATE src/meshes/tinygltf.cpp)
    set_source_files_properties(src/meshes/tinygltf.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()
if(KARST_WITH_SQLITE)
    find_package(SQLite3 3.31 REQUIRED)
    target_link_libraries(karst_formats PRIVATE SQLite::SQLite3)
    target_compile_definitions(karst_formats PRIVATE KARST_WITH_SQLITE)
endif()
