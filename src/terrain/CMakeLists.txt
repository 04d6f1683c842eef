find_package(TBB REQUIRED)
find_package(Threads REQUIRED)

karst_add_module(terrain
    SOURCES
        arena.cpp chunk_builder.cpp chunk_stream.cpp mailbox.cpp pipeline.cpp schedule.cpp
        shown_chunks.cpp terrain.cpp viewer_set.cpp workers.cpp
        world/block_queries.cpp world/edit_runner.cpp world/instances.cpp world/raycast.cpp
        world/saver.cpp world/snapshot.cpp world/volume.cpp world/world_state.cpp
    USES core generators modifiers mesher scatter streaming)
target_link_libraries(karst_terrain PRIVATE TBB::tbb Threads::Threads)
if(KARST_SANITIZE MATCHES "thread")
    set_source_files_properties(arena.cpp PROPERTIES
        COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS KARST_THREAD_SANITIZER)
endif()
