karst_add_tests(noise
    SOURCES bounds_test.cpp field_limits_test.cpp values_test.cpp worst_case.cpp
    LINK karst::noise)
# The search for the worst case is the one test that computes for itself.
set_source_files_properties(worst_case.cpp PROPERTIES
    COMPILE_OPTIONS $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O3>)
