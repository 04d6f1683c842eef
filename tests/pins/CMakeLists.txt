karst_add_tests(pins
    SOURCES host_modes_test.cpp pins_test.cpp subjects.cpp
    LINK karst::formats)
