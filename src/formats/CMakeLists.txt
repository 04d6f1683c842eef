find_package(PNG REQUIRED)
find_package(TinyGLTF REQUIRED)
find_package(tinyexr REQUIRED)

karst_add_module(formats
    SOURCES
        files.cpp graph_files.cpp palette.cpp point_list.cpp world_file.cpp
        godot/builtin_import.cpp godot/graph_data.cpp godot/graph_import.cpp godot/importer.cpp
        godot/noise_resources.cpp godot/project.cpp godot/table_resources.cpp godot/text_format.cpp
        images/exr.cpp images/image_files.cpp images/packed_pixels.cpp images/png.cpp
        meshes/gltf_writer.cpp meshes/mesh_files.cpp meshes/obj_writer.cpp
    USES core noise graph generators streaming terrain)
target_link_libraries(karst_formats PRIVATE PNG::PNG TinyGLTF::TinyGLTF tinyexr::tinyexr)
