karst_add_module(world
    SOURCES
        block_queries.cpp edit_layer.cpp edit_runner.cpp history.cpp instances.cpp patch_builder.cpp
        lod_field.cpp
        raycast.cpp snapshot.cpp volume.cpp world_state.cpp
    USES core generators modifiers mesher scatter streaming)
