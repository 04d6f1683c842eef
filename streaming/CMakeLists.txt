find_package(ZLIB REQUIRED)

karst_add_module(streaming
    SOURCES
        change_groups.cpp changed_space.cpp lod_rule.cpp planner.cpp
        blocks/block_codec.cpp blocks/distance_codes.cpp blocks/distance_packing.cpp
        blocks/distance_summary.cpp blocks/edit_block.cpp blocks/overlay.cpp
        blocks/sparse_channel.cpp blocks/summary.cpp blocks/surface_summary.cpp
        save/layered_store.cpp save/maintenance.cpp save/manifest.cpp save/memory_store.cpp
        save/region_files.cpp save/region_index.cpp save/region_store.cpp save/system_folder.cpp
    USES core mesher)
karst_add_os_sources(karst_streaming
    POSIX src/save/system_file_posix.cpp WINDOWS src/save/system_file_windows.cpp)
karst_use_highway(karst_streaming)
target_link_libraries(karst_streaming PRIVATE ZLIB::ZLIB)
