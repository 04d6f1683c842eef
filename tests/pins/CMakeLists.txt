karst_add_tests(pins SOURCES graph_pins.cpp hashes.cpp pins_test.cpp LINK karst::karst)
if(KARST_BUILD_FORMATS)
    target_sources(pins_tests PRIVATE fingerprint_test.cpp host_modes_test.cpp world_pins.cpp)
endif()
