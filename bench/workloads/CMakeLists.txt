add_library(karst_workloads STATIC
    block_workloads.cpp edit_workload.cpp soak_workload.cpp stream_workloads.cpp)
karst_configure_target(karst_workloads)
target_link_libraries(karst_workloads PRIVATE karst::formats)
