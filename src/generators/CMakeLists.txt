karst_add_module(generators
    SOURCES generator.cpp
    USES core)
