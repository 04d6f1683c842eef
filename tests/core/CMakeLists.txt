karst_add_tests(core
    SOURCES box_tree_test.cpp distance_baker_test.cpp geometry_test.cpp text_test.cpp
    LINK karst::core)
