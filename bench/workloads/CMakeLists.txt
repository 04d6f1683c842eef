add_library(karst_workloads STATIC
    block_workloads.cpp edit_workload.cpp soak_workload.cpp stream_workloads.cpp)
karst_configure_target(karst_workloads)
karst_add_os_sources(karst_workloads POSIX peak_memory_posix.cpp WINDOWS peak_memory_windows.cpp)
target_link_libraries(karst_workloads PRIVATE karst::formats)
