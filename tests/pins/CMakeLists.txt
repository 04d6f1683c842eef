karst_add_tests(pins
    SOURCES pins_test.cpp subjects.cpp
    LINK karst::formats)
