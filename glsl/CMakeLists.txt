karst_add_module(glsl
    SOURCES
        glsl.cpp library.cpp lowered_graph.cpp noise_functions.cpp noise_recipes.cpp
        shader_text.cpp tape_writer.cpp text.cpp
    USES core noise graph generators)

# The GLSL that generated code calls is built in.
file(GLOB karst_glsl_parts CONFIGURE_DEPENDS src/library/*.glsl)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${karst_glsl_parts})
set(karst_glsl_constants "")
foreach(part IN LISTS karst_glsl_parts)
    cmake_path(GET part STEM name)
    file(READ ${part} text)
    string(APPEND karst_glsl_constants
        "constexpr std::string_view ${name}_glsl = R\"glsl(${text})glsl\";\n")
endforeach()
file(CONFIGURE OUTPUT library_files.inc CONTENT "@karst_glsl_constants@" @ONLY)
target_include_directories(karst_glsl PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
