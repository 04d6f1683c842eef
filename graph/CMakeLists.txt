find_package(nlohmann_json 3.10 REQUIRED)

karst_add_module(graph
    SOURCES
        compile/compiler.cpp compile/cycles.cpp compile/expression.cpp compile/faults.cpp
        compile/link_table.cpp compile/lowering.cpp compile/node_context.cpp compile/pin_binding.cpp
        compile/resolved_graph.cpp compile/resource_pool.cpp
        document/argument_reader.cpp document/layout.cpp document/library_json.cpp
        document/connect.cpp document/graph_errors.cpp document/graph_reader.cpp
        document/graph_writer.cpp document/json.cpp document/json_arrays.cpp document/json_text.cpp
        document/set_parameter.cpp
        inspect/dot.cpp inspect/inspection.cpp
        kernels/double_kernels.cpp kernels/float_kernels.cpp kernels/image_bounds.cpp
        kernels/native_op.cpp
        nodes/channel_nodes.cpp nodes/custom_nodes.cpp nodes/execution_nodes.cpp
        nodes/input_output_nodes.cpp nodes/logic_nodes.cpp nodes/lookup_nodes.cpp
        nodes/math_nodes.cpp nodes/node_definition.cpp nodes/noise_nodes.cpp nodes/noise_pins.cpp
        nodes/landscape_nodes.cpp nodes/pass_nodes.cpp nodes/pin_help.cpp nodes/point_attributes.cpp
        nodes/point_tables.cpp nodes/stamp_nodes.cpp
        nodes/point_nodes.cpp nodes/query_nodes.cpp nodes/random_nodes.cpp
        nodes/sdf_nodes.cpp nodes/spatial_nodes.cpp nodes/structure_nodes.cpp nodes/surface.cpp
        nodes/surface_nodes.cpp nodes/trigonometry_nodes.cpp nodes/value.cpp nodes/vector_nodes.cpp
        points/point_list.cpp points/pruning.cpp points/stage.cpp points/surface_points.cpp
        routines/drainage.cpp routines/erosion.cpp routines/point_stamps.cpp
        routines/sphere_map.cpp
        routines/river_network.cpp routines/rivers.cpp routines/spline_set.cpp
        routines/spline_stamps.cpp routines/stamp_body.cpp
        run/block_evaluator.cpp run/brick_grid.cpp run/machine.cpp run/output_batch.cpp
        run/plane_cache.cpp run/plane_set.cpp run/point_evaluator.cpp run/program.cpp
        run/routine_calls.cpp run/surface_fringe.cpp
        tape/doubles.cpp tape/formula_hash.cpp
        tape/difference.cpp tape/scalar_math.cpp tape/tape.cpp tape/tape_builder.cpp
    USES core noise)
target_link_libraries(karst_graph PRIVATE nlohmann_json::nlohmann_json)
karst_use_highway(karst_graph)
