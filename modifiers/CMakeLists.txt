karst_add_module(modifiers
    SOURCES
        brush_stroke.cpp kernels.cpp modifier_stack.cpp placement.cpp sculpting.cpp stroke.cpp
        json/edit_reader.cpp json/edit_writer.cpp json/shape_reader.cpp json/voxel_text.cpp
        shapes/graph_shape.cpp shapes/segment_finder.cpp shapes/stamp.cpp
    USES core graph generators)
karst_use_highway(karst_modifiers)
if(NOT MSVC)
    # Lets the compiler turn the kernels' conditions into masks. It changes no value.
    set_source_files_properties(src/kernels.cpp PROPERTIES
        COMPILE_OPTIONS "-fno-trapping-math;$<$<NOT:$<CONFIG:Debug,None>>:-O3>")
endif()
