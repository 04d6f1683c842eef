find_package(TBB REQUIRED)

karst_add_tests(terrain
    SOURCES
        blocky_test.cpp box_mover_test.cpp collision_test.cpp foliage_test.cpp model_test.cpp
        brush_test.cpp live_edit_test.cpp modifier_test.cpp query_test.cpp saving_test.cpp
        chunk_builder_test.cpp loose_piece_test.cpp queued_edit_test.cpp sea_test.cpp
        schedule_test.cpp streaming_test.cpp threading_test.cpp
        far_world_test.cpp further_surface_test.cpp
        failure_test.cpp handover_test.cpp hooks_test.cpp space_test.cpp view_pacer_test.cpp
    LINK karst::terrain TBB::tbb)

# It replaces operator new, so it is a program of its own.
karst_add_tests(memory
    SOURCES memory_test.cpp counted_heap.cpp
    LINK karst::terrain)
