find_package(TBB REQUIRED)

karst_add_module(terrain
    SOURCES
        chunk_builder.cpp mailbox.cpp pipeline.cpp schedule.cpp shown_chunks.cpp terrain.cpp
        viewer_set.cpp workers.cpp
    USES core generators mesher streaming)
target_link_libraries(karst_terrain PRIVATE TBB::tbb)
