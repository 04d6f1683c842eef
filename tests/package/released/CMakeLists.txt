# The first release's examples and targets, against today's package. scripts/test-package builds it.
cmake_minimum_required(VERSION 3.22)
project(released LANGUAGES C CXX)

find_package(karst 0.1 REQUIRED COMPONENTS navigation)
foreach(name IN ITEMS karst core noise graph generators modifiers mesher scatter streaming terrain
        formats capi navigation)
    if(NOT TARGET karst::${name})
        message(SEND_ERROR "The released target karst::${name} is gone; keep it, or an alias")
    endif()
endforeach()

foreach(name IN ITEMS bullet_physics custom_nodes embedding own_generator)
    add_executable(${name} ${EXAMPLES}/${name}.cpp)
    target_link_libraries(${name} PRIVATE karst::terrain)
endforeach()
find_package(PkgConfig REQUIRED)
pkg_check_modules(bullet REQUIRED IMPORTED_TARGET bullet)
target_link_libraries(bullet_physics PRIVATE PkgConfig::bullet)

add_executable(from_c ${EXAMPLES}/from_c.c)
target_link_libraries(from_c PRIVATE karst::capi)
