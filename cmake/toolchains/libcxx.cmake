# This machine, with the compiler and the standard library that macOS and Android have.
set(CMAKE_C_COMPILER clang)
set(CMAKE_CXX_COMPILER clang++)
set(CMAKE_CXX_FLAGS_INIT -stdlib=libc++)

include(${CMAKE_CURRENT_LIST_DIR}/own_libraries.cmake)
