karst_add_tests(capi
    SOURCES capi_test.cpp graphs_test.cpp host_parts_test.cpp renderer_test.cpp voxels_test.cpp
    LINK karst::capi karst::core)
