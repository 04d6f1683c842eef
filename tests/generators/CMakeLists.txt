karst_add_tests(generators
    SOURCES
        builtin_test.cpp node_formulas_test.cpp node_values_test.cpp passes_test.cpp
        point_nodes_test.cpp pruning_test.cpp scenes.cpp random_nodes_test.cpp world_graphs_test.cpp
        double_precision_test.cpp landscape_test.cpp parameter_test.cpp stamp_test.cpp
    LINK karst::scatter)
