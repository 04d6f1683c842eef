karst_add_module(scatter
    SOURCES pruning.cpp scatter.cpp stage.cpp surface_points.cpp
    USES core graph generators)
