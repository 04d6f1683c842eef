# What depends on the operating system. None of it needs karst::formats but the loading of libraries.
karst_add_tests(platform SOURCES system_folder_test.cpp thread_exit_test.cpp LINK karst::terrain)
karst_add_os_sources(platform_tests WINDOWS scanners_windows_test.cpp)

if(KARST_BUILD_FORMATS)
    karst_add_tests(loading SOURCES loading_test.cpp LINK ${CMAKE_DL_LIBS})
    target_include_directories(loading_tests PRIVATE ${karst_header_folders})
    target_compile_definitions(loading_tests PRIVATE KARST_C_LIBRARY="$<TARGET_FILE:karst_capi>")
    add_dependencies(loading_tests karst_capi)
    if(KARST_BUILD_GODOT)
        target_compile_definitions(loading_tests PRIVATE KARST_ADDON="$<TARGET_FILE:karst_godot>")
        add_dependencies(loading_tests karst_godot)
    endif()
endif()

add_executable(save_player save_player.cpp ../pins/hashes.cpp)
karst_configure_target(save_player)
target_include_directories(save_player PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(save_player PRIVATE KARST_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(save_player PRIVATE karst::terrain GTest::gtest)
karst_launcher_of(save_player player)
add_test(NAME platform.saves
    COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_saves.py)
set_tests_properties(platform.saves PROPERTIES ENVIRONMENT SAVE_PLAYER=${player})
