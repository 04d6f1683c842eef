karst_add_tests(generators
    SOURCES
        builtin_test.cpp node_formulas_test.cpp node_values_test.cpp passes_test.cpp
        point_nodes_test.cpp pruning_test.cpp scenes.cpp random_nodes_test.cpp world_graphs_test.cpp
    LINK karst::scatter)
