# tests/shaders runs the code; these need no display.
karst_add_tests(glsl SOURCES glsl_test.cpp LINK karst::glsl)
