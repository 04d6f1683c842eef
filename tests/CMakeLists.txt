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
