# Each example is a whole program, and a test: it fails if it does not get what it expects.
set(hills ${CMAKE_CURRENT_SOURCE_DIR}/worlds/hills.json)

function(karst_add_example name)
    add_executable(example_${name} ${name}.cpp)
    karst_configure_target(example_${name})
    target_link_libraries(example_${name} PRIVATE karst::terrain ${ARGN})
    add_test(NAME examples.${name} COMMAND example_${name})
endfunction()

karst_add_example(custom_nodes)
karst_add_example(embedding)
karst_add_example(own_generator)

# It serves until it is stopped, so tests/designer runs it.
if(TARGET karst_designer)
    add_executable(example_own_designer own_designer.cpp)
    karst_configure_target(example_own_designer)
    target_link_libraries(example_own_designer PRIVATE karst::designer)
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(karst_bullet IMPORTED_TARGET bullet)
if(karst_bullet_FOUND)
    karst_add_example(bullet_physics PkgConfig::karst_bullet)
endif()

add_executable(example_from_c from_c.c)
set_target_properties(example_from_c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF
    COMPILE_WARNING_AS_ERROR ${KARST_WARNINGS_AS_ERRORS})
target_compile_options(example_from_c PRIVATE $<$<NOT:$<C_COMPILER_ID:MSVC>>:-Wall -Wextra -Wpedantic>)
target_link_libraries(example_from_c PRIVATE karst::capi)
add_test(NAME examples.from_c COMMAND example_from_c ${hills})

# Python cannot load a library that needs a sanitizer's runtime, or is for another platform.
find_package(Python3 COMPONENTS Interpreter)
if(Python3_FOUND AND NOT KARST_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
    add_test(NAME examples.from_python COMMAND Python3::Interpreter
        ${CMAKE_CURRENT_SOURCE_DIR}/from_python.py $<TARGET_FILE:karst_capi> ${hills})
endif()
