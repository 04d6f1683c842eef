karst_add_module(modifiers
    SOURCES
        blur.cpp brush_stroke.cpp kernels.cpp modifier_stack.cpp painting.cpp placement.cpp
        stroke.cpp
        field/field_kernels.cpp field/field_patch.cpp field/field_scale.cpp
        field/nearest_points.cpp field/surface_map.cpp field/true_distance.cpp
        json/edit_reader.cpp json/edit_writer.cpp json/shape_reader.cpp json/voxel_text.cpp
        shapes/graph_shape.cpp shapes/segment_finder.cpp shapes/stamp.cpp
    USES core graph generators)
karst_use_highway(karst_modifiers)
if(NOT MSVC)
    # Lets the compiler turn the kernels' conditions into masks. It changes no value.
    set_source_files_properties(src/kernels.cpp PROPERTIES
        COMPILE_OPTIONS "-fno-trapping-math;$<$<NOT:$<CONFIG:Debug,None>>:-O3>")
endif()
