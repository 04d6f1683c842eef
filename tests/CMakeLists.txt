find_package(GTest REQUIRED)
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
    target_link_libraries(${name}_tests PRIVATE ${arg_LINK} GTest::gtest_main)
    gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
        DISCOVERY_TIMEOUT 120)
endfunction()

# karst_launcher_of(<target> <variable>) gives a file that a script can run, also in a cross build.
function(karst_launcher_of target variable)
    set(launcher $<TARGET_FILE:${target}>)
    if(CMAKE_CROSSCOMPILING_EMULATOR)
        list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
        file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/launchers/${target}
            CONTENT "#!/bin/sh\nexec ${emulator} \"${launcher}\" \"$@\"\n"
            FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
        set(launcher ${PROJECT_BINARY_DIR}/launchers/${target})
    endif()
    set(${variable} ${launcher} PARENT_SCOPE)
endfunction()

# Tests name it by its path. CMake would run the target Python3::Interpreter in the emulator.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

add_subdirectory(core)
add_subdirectory(noise)
add_subdirectory(graph)
add_subdirectory(generators)
add_subdirectory(modifiers)
add_subdirectory(mesher)
add_subdirectory(scatter)
add_subdirectory(streaming)
add_subdirectory(world)
add_subdirectory(terrain)
add_subdirectory(edits)
add_subdirectory(pins)
add_subdirectory(platform)
if(KARST_BUILD_FORMATS)
    add_subdirectory(formats)
    add_subdirectory(editor)
    add_subdirectory(errors)
    add_subdirectory(capi)
    add_subdirectory(fuzz)
endif()
if(KARST_BUILD_NAVIGATION)
    add_subdirectory(navigation)
endif()

if(KARST_BUILD_APPS)
    karst_launcher_of(karst command)
    set(environment
        KARST=${command} KARST_SYSTEM=${CMAKE_SYSTEM_NAME} KARST_READS_TIFF=$<BOOL:${KARST_WITH_TIFF}>
        NODE_PATH=${PROJECT_BINARY_DIR}/node_modules PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support)
    # peer/ compares with godot_voxel's files in ../shared, and is skipped where they are absent.
    file(GLOB scripts RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS
        cli/test_*.py peer/test_*.py shaders/test_validity.py)
    if(KARST_BUILD_VIEWER)
        list(APPEND scripts viewer/test_window.py)
        add_subdirectory(shaders)
    endif()
    if(TARGET karst_designer)
        add_subdirectory(designer)
    endif()
    if(WIN32)
        list(APPEND scripts platform/test_windows_command.py)
    endif()
    if(KARST_BUILD_GODOT AND NOT CMAKE_CROSSCOMPILING)
        add_subdirectory(godot)
    endif()
    foreach(script IN LISTS scripts)
        string(REGEX REPLACE "/test_(.*)\\.py" ".\\1" name ${script})
        add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
        set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT "${environment}")
    endforeach()
endif()
