karst_add_module(noise
    SOURCES
        noise.cpp noise_bound.cpp noise_plan.cpp noise_sample.cpp random_vectors.cpp
        warp.cpp warp_kernels.cpp warp_plan.cpp
    USES core)
karst_use_highway(karst_noise)
