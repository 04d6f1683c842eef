find_package(glm REQUIRED)
find_package(tl-expected REQUIRED)

karst_add_module(core
    SOURCES
        assert.cpp base64.cpp curve.cpp distance_baker.cpp encoding.cpp fail.cpp image.cpp
        material_mix.cpp mesh_shape.cpp scratch.cpp simd.cpp standard_floats.cpp text.cpp
        triangle_tree.cpp)
target_link_libraries(karst_core PUBLIC glm::glm tl::expected)
karst_use_highway(karst_core)
