karst_add_tests(mesher
    SOURCES
        blocky_mesher_test.cpp detail_texture_test.cpp packed_mesh_test.cpp seam_test.cpp
        simplify_test.cpp smooth_mesher_test.cpp triangle_materials_test.cpp
    LINK karst::generators karst::mesher)
