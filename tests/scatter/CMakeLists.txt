karst_add_tests(scatter
    SOURCES scatter_test.cpp
    LINK karst::scatter)
