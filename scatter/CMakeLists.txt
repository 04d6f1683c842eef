karst_add_module(scatter
    SOURCES scatter.cpp
    USES core graph generators)
