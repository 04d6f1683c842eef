karst_add_module(noise
    SOURCES
        gullies.cpp noise.cpp noise_bound.cpp noise_plan.cpp noise_sample.cpp random_vectors.cpp
        warp.cpp warp_kernels.cpp warp_plan.cpp
    USES core)
karst_use_highway(karst_noise)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # An octave is longer than a processor looks ahead, so interleaving its chains gains a tenth.
    set_source_files_properties(src/noise_sample.cpp PROPERTIES
        COMPILE_OPTIONS "-fschedule-insns;-fsched-pressure")
endif()
