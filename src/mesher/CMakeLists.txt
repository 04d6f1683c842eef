karst_add_module(mesher
    SOURCES
        case_table.cpp cell_contour.cpp regular_cells.cpp seam_layout.cpp
        smooth_mesher.cpp surface.cpp transition_cells.cpp vertex_kernels.cpp
    USES core)
karst_use_highway(karst_mesher)
