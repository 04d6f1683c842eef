find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# karst_add_tests(<name> SOURCES <file>... LINK <target>...) builds one test program.
function(karst_add_tests name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK")
    add_executable(${name}_tests ${arg_SOURCES})
    karst_configure_target(${name}_tests)
    target_include_directories(${name}_tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_compile_definitions(${name}_tests PRIVATE KARST_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    # Tests spend their time in the library; optimising them further only slows the build.
    target_compile_options(${name}_tests PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O1>)
    target_link_libraries(${name}_tests PRIVATE ${arg_LINK} GTest::gtest_main rapidcheck)
    gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
        PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
endfunction()

add_subdirectory(core)
add_subdirectory(noise)
add_subdirectory(graph)
add_subdirectory(generators)
add_subdirectory(modifiers)
add_subdirectory(mesher)
add_subdirectory(scatter)
add_subdirectory(streaming)
add_subdirectory(terrain)
if(KARST_BUILD_FORMATS)
    add_subdirectory(formats)
endif()

if(KARST_BUILD_APPS)
    find_package(Python3 REQUIRED COMPONENTS Interpreter)
    # peer/ compares with godot_voxel's files in ../shared, and is skipped where they are absent.
    file(GLOB scripts RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS
        cli/test_*.py peer/test_*.py)
    foreach(script IN LISTS scripts)
        string(REGEX REPLACE "/test_(.*)\\.py" ".\\1" name ${script})
        add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
        set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT
            "KARST=$<TARGET_FILE:karst>;PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support")
    endforeach()
endif()
