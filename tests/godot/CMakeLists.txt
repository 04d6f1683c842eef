# These run the addon in the Godot that GODOT names, or in `godot`, and are skipped without one.
set(environment
    KARST=$<TARGET_FILE:karst> KARST_ADDON=${PROJECT_BINARY_DIR}/addon/addons/karst
    KARST_GODOT_PROJECT=${CMAKE_CURRENT_BINARY_DIR}/project
    PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/support)

function(karst_add_godot_test name fixture_property)
    add_test(NAME godot.${name} COMMAND Python3::Interpreter -B ${ARGN}
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(godot.${name} PROPERTIES
        SKIP_RETURN_CODE 77 TIMEOUT 900 ENVIRONMENT "${environment}" ${fixture_property} godot_project)
endfunction()

# Godot imports the tests' project once, and each test takes a copy.
karst_add_godot_test(import FIXTURES_SETUP godot_project.py import)

file(GLOB cases RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/project/cases CONFIGURE_DEPENDS project/cases/*.gd)
foreach(case IN LISTS cases)
    cmake_path(GET case STEM name)
    karst_add_godot_test(${name} FIXTURES_REQUIRED godot_project.py ${name})
endforeach()

# Those that start Godot more than once, or in another way.
file(GLOB scripts RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS test_*.py)
if(NOT TARGET karst_designer)
    list(REMOVE_ITEM scripts test_editor_designer.py)
endif()
foreach(script IN LISTS scripts)
    string(REGEX REPLACE "test_(.*)\\.py" "\\1" name ${script})
    karst_add_godot_test(${name} FIXTURES_REQUIRED ${script})
endforeach()
