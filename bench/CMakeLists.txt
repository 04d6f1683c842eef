find_package(benchmark REQUIRED)
find_package(meshoptimizer REQUIRED)

# karst_add_benchmark(<name> <target>...) builds <name>_bench.cpp.
function(karst_add_benchmark name)
    add_executable(${name}_bench ${name}_bench.cpp)
    karst_configure_target(${name}_bench)
    target_link_libraries(${name}_bench PRIVATE ${ARGN} benchmark::benchmark_main)
endfunction()

karst_add_benchmark(noise karst::noise)
karst_add_benchmark(terrain karst::terrain)
karst_add_benchmark(graph karst::scatter)
karst_add_benchmark(mesher karst::generators karst::mesher meshoptimizer::meshoptimizer)
