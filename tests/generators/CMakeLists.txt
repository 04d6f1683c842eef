karst_add_tests(generators
    SOURCES builtin_test.cpp node_values_test.cpp pruning_test.cpp
    LINK karst::generators)
