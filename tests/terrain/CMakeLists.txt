karst_add_tests(terrain
    SOURCES schedule_test.cpp streaming_test.cpp threading_test.cpp
    LINK karst::terrain)
