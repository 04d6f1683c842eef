karst_add_tests(streaming
    SOURCES edit_layer_test.cpp planner_test.cpp region_store_test.cpp
    LINK karst::streaming)
