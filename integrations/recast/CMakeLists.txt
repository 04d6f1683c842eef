karst_add_module(navigation
    SOURCES nav_mesh.cpp tile_builder.cpp
    USES core terrain)
target_link_libraries(karst_navigation PUBLIC Recast::Detour PRIVATE Recast::Recast)
