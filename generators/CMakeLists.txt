karst_add_module(generators
    SOURCES
        builtin_graphs.cpp cache.cpp generator.cpp graph_generator.cpp noise_source.cpp
        passes/graph_stage.cpp passes/neighbourhood.cpp passes/pass_generator.cpp
        passes/structure_stage.cpp
    USES core noise graph)
