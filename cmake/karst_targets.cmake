# How Karst's libraries and programs are compiled.

# Every target gives a host all public headers, as an installed package does.
set(karst_header_folders core noise graph generators glsl modifiers mesher scatter streaming world
    terrain formats editor integrations/c integrations/recast)
list(TRANSFORM karst_header_folders REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0/include")

# Applies the project's language level, warnings and floating-point rules to a target.
function(karst_configure_target target)
    target_compile_features(${target} PRIVATE cxx_std_20)
    set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
    # Private headers go by their paths from the root, such as "core/src/fail.hpp".
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
    target_compile_definitions(${target} PRIVATE
        $<$<OR:$<BOOL:${KARST_ASSERTIONS}>,$<CONFIG:Debug>>:KARST_ASSERTIONS>)
    # A kernel file includes itself once for each instruction set, so it cannot share a unity build.
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
        file(STRINGS ${source} includes_itself REGEX "foreach_target")
        if(includes_itself)
            set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
        endif()
        if(includes_itself AND KARST_SANITIZE MATCHES "fuzzer")
            # They parse nothing, and Clang takes many minutes to instrument each.
            set_property(SOURCE ${source} APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=all)
        endif()
    endforeach()
    if(WIN32)
        target_compile_definitions(${target} PRIVATE NOMINMAX _CRT_SECURE_NO_WARNINGS)
    endif()
    if(MSVC)
        target_compile_options(${target} PRIVATE
            /W4 /fp:precise /utf-8 /permissive- /Zc:preprocessor /Zc:__cplusplus /bigobj)
        return()
    endif()
    # Only edits are saved, so every machine must generate the same bits: no fused multiply-add
    # and no fast-math, whatever flags the host project uses.
    target_compile_options(${target} PRIVATE
        -fno-fast-math -ffp-contract=off -fno-math-errno
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wdouble-promotion
        -Wold-style-cast -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
        -Wzero-as-null-pointer-constant -Wno-missing-field-initializers
        $<$<BOOL:${KARST_WARNINGS_AS_ERRORS}>:-Werror>)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
        # GCC 12 reports an overlap inside std::string's operator+ (GCC bug 105329), and takes
        # the unused short buffer of a moved string for a read of uninitialised memory.
        target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized)
    endif()
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
        # Every such processor since 2008 has it, and edits count bits all the time.
        target_compile_options(${target} PRIVATE -mpopcnt)
    endif()
    if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
        # GCC keeps AVX vectors on the stack as if it were aligned for them (GCC bug 54412).
        target_compile_options(${target} PRIVATE -Wa,-muse-unaligned-vector-move -Wa,-mbig-obj)
    endif()
    if(KARST_SANITIZE)
        target_link_options(${target} PUBLIC -fsanitize=${KARST_SANITIZE})
        if(NOT KARST_SANITIZE_ONLY OR target IN_LIST KARST_SANITIZE_ONLY)
            target_compile_options(${target} PRIVATE
                -fsanitize=${KARST_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
        endif()
        if(target IN_LIST KARST_SANITIZE_ONLY)
            # With more optimisation, sanitized code takes twice as long to compile.
            target_compile_options(${target} PRIVATE -Og -g1)
        endif()
    endif()
endfunction()

# karst_add_os_sources(<target> POSIX <file>... WINDOWS <file>...) adds those of this system.
function(karst_add_os_sources target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "POSIX;WINDOWS")
    if(WIN32)
        target_sources(${target} PRIVATE ${arg_WINDOWS})
        # The macros of <windows.h> must not reach other files.
        set_source_files_properties(${arg_WINDOWS} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    else()
        target_sources(${target} PRIVATE ${arg_POSIX})
    endif()
endfunction()

# For a shared library that a host may load and close. It exports only the functions that it marks,
# whose names match a pattern. Hidden visibility alone would not reach the standard library's
# templates or other archives; on Windows, marking one function hides the rest.
#
# TBB's threads, and the destructors of each thread's working memory, may run after the host has
# closed it. So its code stays loaded. On Windows, terrain/src/worker_exit_windows.cpp sees to that.
function(karst_configure_plugin target pattern)
    set_target_properties(${target} PROPERTIES
        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON WINDOWS_EXPORT_ALL_SYMBOLS OFF)
    if(APPLE)
        target_link_options(${target} PRIVATE "LINKER:-exported_symbol,_${pattern}")
    elseif(NOT WIN32)
        set(script ${CMAKE_CURRENT_BINARY_DIR}/${target}.exports)
        file(CONFIGURE OUTPUT ${script} CONTENT "{ global: ${pattern}; local: *; };\n")
        target_link_options(${target} PRIVATE
            "LINKER:--version-script=${script}" LINKER:--exclude-libs,ALL LINKER:-z,nodelete)
        set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${script})
    endif()
endfunction()

# Stops the configuration when a module includes a header of a module that it does not use.
# An integration may use only public headers, and the small tools in core/src.
function(karst_check_includes name allowed)
    file(GLOB_RECURSE files ${CMAKE_CURRENT_SOURCE_DIR}/*pp)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
    foreach(file IN LISTS files)
        file(STRINGS ${file} lines REGEX "^#include \"(karst/[a-z]+|[a-jl-z][a-z]*)/")
        foreach(line IN LISTS lines)
            string(REGEX REPLACE "^#include \"(karst/)?([a-z]+)/.*" "\\2" module "${line}")
            if(NOT module IN_LIST allowed AND NOT line MATCHES "\"${folder}/src/")
                message(SEND_ERROR "${file}: ${line}: karst::${name} may use only: ${allowed}")
            elseif(folder MATCHES "^integrations/" AND line MATCHES "/src/"
                    AND NOT line MATCHES "\"(core|${folder})/src/")
                message(SEND_ERROR "${file}: ${line}: an integration may use only public headers")
            endif()
        endforeach()
    endforeach()
endfunction()

# karst_add_module(<name> [SHARED] SOURCES <file>... [USES <module>...]) defines karst::<name>.
# Its sources are named from its src/ folder. A SHARED one keeps the modules that it uses to itself.
function(karst_add_module name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "SHARED" "" "SOURCES;USES")
    list(TRANSFORM arg_SOURCES PREPEND src/)
    if(arg_SHARED)
        add_library(karst_${name} SHARED ${arg_SOURCES})
        set(scope PRIVATE)
    else()
        add_library(karst_${name} ${arg_SOURCES})
        set(scope PUBLIC)
    endif()
    add_library(karst::${name} ALIAS karst_${name})
    karst_configure_target(karst_${name})
    target_include_directories(karst_${name} PUBLIC
        "$<BUILD_INTERFACE:${karst_header_folders}>"
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    target_compile_features(karst_${name} ${scope} cxx_std_20)
    set_target_properties(karst_${name} PROPERTIES
        EXPORT_NAME ${name} VERSION ${PROJECT_VERSION} WINDOWS_EXPORT_ALL_SYMBOLS ON
        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
    foreach(module IN LISTS arg_USES)
        target_link_libraries(karst_${name} ${scope} karst::${module})
    endforeach()
    karst_check_includes(${name} "${name};${arg_USES}")
endfunction()

# Lets a module compile Highway kernels for the targets that core/simd_dispatch.hpp chooses from.
function(karst_use_highway target)
    find_package(hwy 1.0 REQUIRED)
    target_link_libraries(${target} PRIVATE hwy::hwy)
    target_compile_options(${target} PRIVATE
        "SHELL:$<IF:$<CXX_COMPILER_ID:MSVC>,/FI,-include> ${PROJECT_SOURCE_DIR}/core/src/simd_targets.hpp")
endfunction()
