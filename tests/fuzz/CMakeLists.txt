find_package(ZLIB REQUIRED)

karst_add_tests(fuzz
    SOURCES replay_test.cpp targets.cpp
    LINK karst::formats ZLIB::ZLIB)
target_compile_definitions(fuzz_tests PRIVATE KARST_READS_TIFF=$<BOOL:${KARST_WITH_TIFF}>)

# Any build compiles the entry, but only Clang's can link it.
add_library(fuzzer_entry OBJECT fuzzer.cpp)
karst_configure_target(fuzzer_entry)
target_include_directories(fuzzer_entry PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(fuzzer_entry PRIVATE ZLIB::ZLIB)
if(KARST_SANITIZE MATCHES "fuzzer")
    add_executable(fuzzer targets.cpp)
    karst_configure_target(fuzzer)
    target_link_libraries(fuzzer PRIVATE fuzzer_entry karst::formats ZLIB::ZLIB)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
