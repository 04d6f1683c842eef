karst_add_tests(navigation
    SOURCES nav_mesh_test.cpp
    LINK karst::navigation)
