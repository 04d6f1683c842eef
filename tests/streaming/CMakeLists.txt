karst_add_tests(streaming
    SOURCES planner_test.cpp
    LINK karst::streaming)
