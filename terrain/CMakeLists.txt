find_package(TBB REQUIRED)
find_package(Threads REQUIRED)

karst_add_module(terrain
    SOURCES
        arena.cpp chunk_builder.cpp chunk_stream.cpp detail_job.cpp detail_queue.cpp
        edit_queue.cpp engine.cpp fingerprint.cpp further_surfaces.cpp sea_depths.cpp
        footprint.cpp groups.cpp job_queue.cpp ledger.cpp mailbox.cpp mesh_settings.cpp outbox.cpp
        pipeline.cpp saver.cpp schedule.cpp shared_queue.cpp shown_chunks.cpp terrain.cpp
        view_pacer.cpp viewer_set.cpp workers.cpp
    USES core generators modifiers mesher scatter streaming world)
target_link_libraries(karst_terrain PRIVATE TBB::tbb Threads::Threads)
karst_add_os_sources(karst_terrain
    POSIX src/worker_exit_posix.cpp WINDOWS src/worker_exit_windows.cpp)
get_target_property(karst_tbb_type TBB::tbb TYPE)
if(WIN32 AND karst_tbb_type STREQUAL "STATIC_LIBRARY")
    target_compile_definitions(karst_terrain PRIVATE KARST_TBB_IS_STATIC)
endif()
if(KARST_SANITIZE MATCHES "thread")
    set_source_files_properties(src/arena.cpp PROPERTIES
        COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS KARST_THREAD_SANITIZER)
endif()
