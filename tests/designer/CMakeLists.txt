# Each script is bundled into the folder that has the designer's packages, and run there.
# The benchmark is only bundled.
set(packages ${PROJECT_BINARY_DIR}/apps/designer)
set(names server canvas editors files views)
list(TRANSFORM names REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/\\0.test.ts" OUTPUT_VARIABLE scripts)
list(APPEND scripts ${PROJECT_SOURCE_DIR}/bench/designer/designer_bench.ts)
file(GLOB support CONFIGURE_DEPENDS support/*.ts)
add_custom_command(OUTPUT ${packages}/designer_bench.mjs
    COMMAND ${KARST_NODE} ${packages}/node_modules/esbuild/bin/esbuild ${scripts} --bundle
        --platform=node --format=esm --packages=external --log-level=warning
        --outdir=${packages} --entry-names=[name] --out-extension:.js=.mjs
    DEPENDS ${scripts} ${support}
    COMMENT "Bundling the designer's tests" VERBATIM)
add_custom_target(designer_tests ALL DEPENDS ${packages}/designer_bench.mjs)

# An emulator is too slow for a browser beside it.
if(CMAKE_CROSSCOMPILING)
    set(names server)
endif()
karst_launcher_of(example_own_designer own_designer)
list(APPEND environment KARST_SOURCE_DIR=${PROJECT_SOURCE_DIR} KARST_OWN_DESIGNER=${own_designer})
foreach(name IN LISTS names)
    add_test(NAME designer.${name} COMMAND ${KARST_NODE} ${packages}/${name}.test.mjs)
    set_tests_properties(designer.${name} PROPERTIES
        SKIP_RETURN_CODE 77 TIMEOUT 900 ENVIRONMENT "${environment}")
endforeach()
