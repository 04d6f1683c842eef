karst_add_tests(formats
    SOURCES file_source_test.cpp godot_metadata_test.cpp palette_test.cpp world_file_test.cpp
    LINK karst::formats)
