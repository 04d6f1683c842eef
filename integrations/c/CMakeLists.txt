# Always a shared library, so that other languages can load it.
karst_add_module(capi SHARED
    SOURCES
        brushes.cpp callbacks.cpp calls.cpp custom_nodes.cpp edits.cpp flat_update.cpp
        host_generator.cpp host_store.cpp packing.cpp parameters.cpp pieces.cpp queries.cpp
        results.cpp settings.cpp terrains.cpp updates.cpp voxel_arrays.cpp worlds.cpp
    USES core graph generators modifiers mesher scatter streaming world terrain formats)
set_target_properties(karst_capi PROPERTIES SOVERSION 1 VERSION 1.${PROJECT_VERSION})
target_compile_definitions(karst_capi PRIVATE
    KARST_BUILDING_C_LIBRARY KARST_VERSION="${PROJECT_VERSION}")
karst_configure_plugin(karst_capi "karst_*")
