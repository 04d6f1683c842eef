karst_add_tests(pins
    SOURCES fingerprint_test.cpp host_modes_test.cpp pins_test.cpp subjects.cpp
    LINK karst::formats)
