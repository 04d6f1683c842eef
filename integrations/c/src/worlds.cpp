#include "core/src/os/path_text.hpp"
#include "integrations/c/src/custom_nodes.hpp"
#include "integrations/c/src/host_generator.hpp"
#include "integrations/c/src/objects.hpp"
#include "karst/graph/graph_json.hpp"

using namespace karst;
using namespace karst::capi;

namespace {

/// A host's generator takes the place of the world's graph or passes.
Result<WorldSetup> set_up(World world, const ParameterValues& parameters,
                          const std::shared_ptr<const Generator>& hosts_generator) {
    if (hosts_generator == nullptr) {
        return set_up_world(world, parameters);
    }
    if (!parameters.empty()) {
        return fail("the world has the host's own generator, which has no parameters");
    }
    world.passes.clear();
    world.graph = {.nodes = {{"air", "OutputType"}}};
    KARST_ASSIGN(WorldSetup setup, set_up_world(world));
    setup.settings.generator = hosts_generator;
    return setup;
}

Result<> add_world(World world, karst_world& handle,
                   std::shared_ptr<const Generator> hosts_generator = {}) {
    const auto object = std::make_shared<WorldObject>();
    KARST_ASSIGN(object->setup, set_up(world, {}, hosts_generator));
    object->world = std::move(world);
    object->hosts_generator = std::move(hosts_generator);
    handle = {add_object(WorldObject::kind, object)};
    return {};
}

FileSource source_of(const karst_files& files, HostContexts& contexts) {
    return FileSource([read = files.read, context = contexts.add(files)](
                          const std::string& path) -> Result<std::string> {
        KARST_ASSIGN(std::optional<std::string> bytes,
                     ask([&](karst_reply* reply) { read(context->pointer, path.c_str(), reply); }));
        if (!bytes) {
            return fail(ErrorCode::not_found, "there is no such file");
        }
        return std::move(*bytes);
    });
}

template <class Given>
karst_status world_from_generator(const Given* generator, karst_world* world) {
    return call({generator, world}, [&]() -> Result<> {
        HostContexts contexts;
        KARST_ASSIGN(auto wrapped, wrap_generator(*generator, contexts));
        KARST_TRY(add_world({}, *world, std::move(wrapped)));
        contexts.take_over();
        return {};
    });
}

template <class Given>
karst_status use_generator(karst_world world, const Given* generator) {
    return call_in_turn<WorldObject>(world.id, {generator}, [&](WorldObject& object) -> Result<> {
        HostContexts contexts;
        KARST_ASSIGN(auto wrapped, wrap_generator(*generator, contexts));
        KARST_ASSIGN(object.setup, set_up(object.world, {}, wrapped));
        object.parameters.clear();
        object.hosts_generator = std::move(wrapped);
        contexts.take_over();
        return {};
    });
}

}  // namespace

karst_status karst_world_load(const char* path, karst_world* world) {
    return karst_world_load_with_nodes(nullptr, path, nullptr, 0, world);
}

karst_status karst_world_load_from(const karst_files* files, const char* path, karst_world* world) {
    return files != nullptr ? karst_world_load_with_nodes(files, path, nullptr, 0, world)
                            : refuse_null_pointer();
}

karst_status karst_world_load_with_nodes(const karst_files* files, const char* path,
                                         const karst_custom_node* nodes, size_t node_count,
                                         karst_world* world) {
    return call({path, world}, [&]() -> Result<> {
        if (files != nullptr && files->read == nullptr) {
            return fail("the files have no function `read`; give one");
        }
        HostContexts contexts;
        KARST_ASSIGN(auto custom_nodes, wrap_nodes(nodes, node_count, contexts));
        const FileSource source = files != nullptr ? source_of(*files, contexts) : FileSource();
        KARST_ASSIGN(World loaded,
                     load_world(source, os::path_from_utf8(path), std::move(custom_nodes)));
        KARST_TRY(add_world(std::move(loaded), *world));
        contexts.take_over();
        return {};
    });
}

karst_status karst_world_from_generator(const karst_generator* generator, karst_world* world) {
    return world_from_generator(generator, world);
}

karst_status karst_world_from_double_generator(const karst_double_generator* generator,
                                               karst_world* world) {
    return world_from_generator(generator, world);
}

karst_status karst_world_use_generator(karst_world world, const karst_generator* generator) {
    return use_generator(world, generator);
}

karst_status karst_world_use_double_generator(karst_world world,
                                              const karst_double_generator* generator) {
    return use_generator(world, generator);
}

karst_status karst_world_from_graph(const char* json, karst_world* world) {
    return karst_world_from_graph_with_nodes(json, nullptr, 0, world);
}

karst_status karst_world_from_graph_with_nodes(const char* json, const karst_custom_node* nodes,
                                               size_t node_count, karst_world* world) {
    return call({json, world}, [&]() -> Result<> {
        HostContexts contexts;
        KARST_ASSIGN(auto custom_nodes, wrap_nodes(nodes, node_count, contexts));
        KARST_ASSIGN(Graph graph, graph_from_json(json, "graph", std::move(custom_nodes)));
        KARST_TRY(add_world({std::move(graph)}, *world));
        contexts.take_over();
        return {};
    });
}

karst_status karst_world_reach(karst_world world, int32_t* reach) {
    return call_in_turn<WorldObject>(world.id, {reach}, [&](const WorldObject& object) {
        *reach = max_coordinate_for(object.setup.settings.generator->precision());
        return Result<>();
    });
}

karst_status karst_world_set_parameter(karst_world world, const char* name, double value) {
    return call_in_turn<WorldObject>(world.id, {name}, [&](WorldObject& object) -> Result<> {
        ParameterValues parameters = object.parameters;
        parameters[name] = value;
        KARST_ASSIGN(object.setup, set_up(object.world, parameters, object.hosts_generator));
        object.parameters = std::move(parameters);
        return {};
    });
}

karst_status karst_world_set_seed(karst_world world, int32_t seed) {
    return call_in_turn<WorldObject>(world.id, {}, [&](WorldObject& object) -> Result<> {
        World seeded = object.world;
        seeded.environment.seed = seed;
        KARST_ASSIGN(object.setup, set_up(seeded, object.parameters, object.hosts_generator));
        object.world = std::move(seeded);
        return {};
    });
}

karst_status karst_world_warning(karst_world world, size_t index, const char** text) {
    return call_in_turn<WorldObject>(world.id, {text}, [&](const WorldObject& object) -> Result<> {
        const std::vector<std::string>& warnings = object.world.warnings;
        *text = index < warnings.size() ? warnings[index].c_str() : nullptr;
        return {};
    });
}

karst_status karst_world_transform(karst_world world, double basis[9], double origin[3]) {
    return call_in_turn<WorldObject>(
        world.id, {basis, origin}, [&](const WorldObject& object) -> Result<> {
            const Transform& transform = object.world.transform;
            for (int part = 0; part < 3; ++part) {
                for (int axis = 0; axis < 3; ++axis) {
                    basis[3 * axis + part] = transform.basis[axis][part];
                }
                origin[part] = transform.origin[part];
            }
            return {};
        });
}

karst_status karst_world_destroy(karst_world world) {
    return destroy<WorldObject>(world.id);
}
