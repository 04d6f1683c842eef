karst_add_tests(core
    SOURCES geometry_test.cpp text_test.cpp
    LINK karst::core)
