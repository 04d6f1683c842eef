karst_add_tests(streaming
    SOURCES planner_test.cpp region_store_test.cpp
    LINK karst::world)
