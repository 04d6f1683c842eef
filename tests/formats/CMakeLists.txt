find_package(OpenEXR REQUIRED)

karst_add_tests(formats
    SOURCES
        exr_test.cpp file_source_test.cpp godot_metadata_test.cpp ground_layers_test.cpp
        mesh_files_test.cpp palette_test.cpp parameter_text_test.cpp world_file_test.cpp
    LINK karst::formats OpenEXR::OpenEXR)
