# Each example is a whole program, and a test that it runs.
foreach(name IN ITEMS custom_nodes own_generator)
    add_executable(example_${name} ${name}.cpp)
    karst_configure_target(example_${name})
    target_link_libraries(example_${name} PRIVATE karst::terrain)
    add_test(NAME examples.${name} COMMAND example_${name})
endforeach()
