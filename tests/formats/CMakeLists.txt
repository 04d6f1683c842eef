karst_add_tests(formats
    SOURCES world_file_test.cpp
    LINK karst::formats)
