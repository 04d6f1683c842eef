karst_add_tests(modifiers
    SOURCES shape_test.cpp
    LINK karst::terrain)
