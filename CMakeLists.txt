cmake_minimum_required(VERSION 3.22)
project(karst VERSION 0.1.0 DESCRIPTION "Voxel terrain for any game engine" LANGUAGES C CXX)

option(KARST_BUILD_FORMATS "Build karst::formats: Godot, image and mesh files" ON)
option(KARST_BUILD_APPS "Build the karst command and the examples" ${PROJECT_IS_TOP_LEVEL})
option(KARST_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(KARST_BUILD_BENCHMARKS "Build the micro-benchmarks" OFF)
option(KARST_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
set(KARST_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
    find_program(KARST_CCACHE ccache)
    if(KARST_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
        set(CMAKE_CXX_COMPILER_LAUNCHER ${KARST_CCACHE})
    endif()
endif()

include(cmake/karst_targets.cmake)

# Each module uses only those before it.
add_subdirectory(src/core)
add_subdirectory(src/noise)
add_subdirectory(src/graph)

add_subdirectory(src/generators)

if(KARST_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(KARST_BUILD_BENCHMARKS)
    add_subdirectory(bench)
endif()
