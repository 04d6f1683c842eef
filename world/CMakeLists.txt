karst_add_module(world
    SOURCES
        block_queries.cpp box_mover.cpp edit_draft.cpp edit_layer.cpp edit_runner.cpp history.cpp
        instances.cpp kept_instances.cpp lod_field.cpp loose_pieces.cpp outdated_summaries.cpp
        patch_builder.cpp piece_mesh.cpp raycast.cpp shown_ground.cpp
        snapshot.cpp units.cpp volume.cpp voxel_queries.cpp world_bounds.cpp world_state.cpp
    USES core generators modifiers mesher scatter streaming)
