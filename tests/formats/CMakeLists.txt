karst_add_tests(formats
    SOURCES palette_test.cpp world_file_test.cpp
    LINK karst::formats)
