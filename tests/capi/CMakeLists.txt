karst_add_tests(capi
    SOURCES capi_test.cpp
    LINK karst::capi karst::core)
