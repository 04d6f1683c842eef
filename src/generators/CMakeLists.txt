karst_add_module(generators
    SOURCES builtin_graphs.cpp cache.cpp generator.cpp graph_generator.cpp noise_source.cpp
    USES core noise graph)
