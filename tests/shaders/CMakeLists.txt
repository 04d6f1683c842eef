# These need a display, so each program is one test, which starts a virtual one.
add_executable(shaders_tests drawing_test.cpp functions_test.cpp)
karst_configure_target(shaders_tests)
target_include_directories(shaders_tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_options(shaders_tests PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O1>)
target_link_libraries(shaders_tests PRIVATE karst_viewer_parts GTest::gtest_main)
add_test(NAME shaders.drawing COMMAND Python3::Interpreter -B
    ${CMAKE_CURRENT_SOURCE_DIR}/on_virtual_display.py $<TARGET_FILE:shaders_tests>)

add_executable(graph_shaders_tests graphs_test.cpp)
karst_configure_target(graph_shaders_tests)
target_include_directories(graph_shaders_tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(graph_shaders_tests PRIVATE KARST_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(graph_shaders_tests PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O1>)
target_link_libraries(graph_shaders_tests PRIVATE karst_viewer_parts GTest::gtest_main)
add_test(NAME shaders.graphs COMMAND Python3::Interpreter -B
    ${CMAKE_CURRENT_SOURCE_DIR}/on_virtual_display.py $<TARGET_FILE:graph_shaders_tests>)
set_tests_properties(shaders.drawing shaders.graphs PROPERTIES SKIP_RETURN_CODE 77)
