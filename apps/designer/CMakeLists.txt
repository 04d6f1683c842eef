# The designer needs npm to build its page, and cpp-httplib to serve it. Without either it is left out.
macro(karst_leave_out_designer reason)
    message(NOTICE "Karst: the designer is left out, because ${reason}")
    return()
endmacro()

find_program(KARST_NPM NAMES npm.cmd npm)
find_program(KARST_NODE NAMES node nodejs)
if(NOT KARST_NPM OR NOT KARST_NODE)
    karst_leave_out_designer("npm was not found; install Node.js 20 or later to have it")
endif()

# Debian builds it into a library; elsewhere it is only a header.
find_package(PkgConfig REQUIRED)
pkg_check_modules(karst_httplib QUIET IMPORTED_TARGET cpp-httplib)
find_path(KARST_HTTPLIB httplib.h)
if(NOT karst_httplib_FOUND AND NOT KARST_HTTPLIB)
    karst_leave_out_designer("cpp-httplib was not found; install it to have the designer")
endif()

# The packages go into the build folder, once for each version of the lock file.
set(here ${CMAKE_CURRENT_BINARY_DIR})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/package-lock.json)
file(SHA256 ${PROJECT_SOURCE_DIR}/package-lock.json lock_hash)
set(installed ${here}/node_modules/.installed-${lock_hash})
if(NOT EXISTS ${installed})
    file(COPY ${PROJECT_SOURCE_DIR}/package.json ${PROJECT_SOURCE_DIR}/package-lock.json DESTINATION ${here})
    execute_process(
        COMMAND ${KARST_NPM} ci --omit=dev --ignore-scripts --prefer-offline --no-audit --no-fund
        WORKING_DIRECTORY ${here} RESULT_VARIABLE status OUTPUT_VARIABLE log ERROR_VARIABLE log)
    if(NOT status EQUAL 0)
        karst_leave_out_designer("npm could not install its packages:\n${log}")
    endif()
    file(TOUCH ${installed})
endif()

file(GLOB_RECURSE page_inputs CONFIGURE_DEPENDS
    page/* gallery/* ${PROJECT_SOURCE_DIR}/shaders/* ${PROJECT_SOURCE_DIR}/examples/worlds/*)
add_custom_command(OUTPUT ${here}/embedded_pieces.cpp
    COMMAND ${KARST_NODE} ${CMAKE_CURRENT_SOURCE_DIR}/build.mjs ${here}
    DEPENDS build.mjs ${page_inputs} ${installed}
    COMMENT "Bundling the designer's page")

add_library(karst_designer STATIC
    server/edit_json.cpp server/gatekeeper.cpp server/http_server.cpp server/outline_json.cpp
    server/packet.cpp server/picture_packets.cpp server/terrain_feed.cpp server/terrain_packets.cpp
    server/workspace.cpp)
add_library(karst::designer ALIAS karst_designer)
karst_configure_target(karst_designer)
target_sources(karst_designer PRIVATE ${here}/embedded_pieces.cpp)
# cpp-httplib brings the macros of the system's socket headers.
set_source_files_properties(server/http_server.cpp ${here}/embedded_pieces.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(karst_designer PUBLIC ${PROJECT_SOURCE_DIR}/apps)
target_link_libraries(karst_designer PUBLIC karst::editor PRIVATE Threads::Threads)
if(karst_httplib_FOUND)
    target_link_libraries(karst_designer PRIVATE PkgConfig::karst_httplib)
else()
    target_include_directories(karst_designer SYSTEM PRIVATE ${KARST_HTTPLIB})
    target_link_libraries(karst_designer PRIVATE $<$<PLATFORM_ID:Windows>:ws2_32>)
endif()
if(KARST_HTTPLIB)
    file(STRINGS ${KARST_HTTPLIB}/httplib.h is_version_0_11 REGEX "CPPHTTPLIB_VERSION \"0\\.11\\.")
endif()
if(is_version_0_11)
    target_compile_definitions(karst_designer PRIVATE KARST_HTTPLIB_0_11)
endif()
target_compile_definitions(karst_designer INTERFACE KARST_HAS_DESIGNER)
target_link_libraries(karst PRIVATE karst_designer)
