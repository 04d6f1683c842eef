karst_add_module(mesher
    SOURCES
        blocky/block_library.cpp blocky/block_models.cpp blocky/blocky_mesher.cpp
        blocky/cube_faces.cpp blocky/face_masks.cpp blocky/levels.cpp blocky/lowered_faces.cpp
        blocky/seam_faces.cpp
        blocky/mesh_writer.cpp blocky/quad_vertices.cpp blocky/type_masks.cpp
        detail/detail_baker.cpp detail/detail_lookup.cpp detail/tile_materials.cpp
        detail/tile_plan.cpp mesh_check.cpp packed/mesh_packer.cpp packed/unpack_mesh.cpp
        simplify/distances.cpp simplify/fan_kernels.cpp simplify/half_edges.cpp
        simplify/paint_table.cpp simplify/simplifier.cpp
        smooth/case_table.cpp smooth/cell_contour.cpp smooth/regular_cells.cpp
        smooth/seam_layout.cpp smooth/seam_signs.cpp smooth/smooth_mesher.cpp smooth/surface.cpp
        smooth/transition_cells.cpp smooth/vertex_kernels.cpp triangle_materials.cpp
    USES core)
karst_use_highway(karst_mesher)
