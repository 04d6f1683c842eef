karst_add_tests(world
    SOURCES edit_layer_test.cpp
    LINK karst::world)
