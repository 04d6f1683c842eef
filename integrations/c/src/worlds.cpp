#include "integrations/c/src/objects.hpp"
#include "karst/graph/graph_json.hpp"

using namespace karst;
using namespace karst::capi;

namespace {

Result<> add_world(World world, karst_world& handle) {
    const auto object = std::make_shared<WorldObject>();
    KARST_ASSIGN(object->setup, set_up_world(world));
    object->world = std::move(world);
    handle = {add_object(WorldObject::kind, object)};
    return {};
}

}  // namespace

karst_status karst_world_load(const char* path, karst_world* world) {
    return call({path, world}, [&]() -> Result<> {
        KARST_ASSIGN(World loaded, load_world(to_path(path)));
        return add_world(std::move(loaded), *world);
    });
}

karst_status karst_world_from_graph(const char* json, karst_world* world) {
    return call({json, world}, [&]() -> Result<> {
        KARST_ASSIGN(Graph graph, graph_from_json(json));
        return add_world({std::move(graph)}, *world);
    });
}

karst_status karst_world_set_parameter(karst_world world, const char* name, double value) {
    return call_in_turn<WorldObject>(world.id, {name}, [&](WorldObject& object) -> Result<> {
        ParameterValues parameters = object.parameters;
        parameters[name] = value;
        KARST_ASSIGN(object.setup, set_up_world(object.world, parameters));
        object.parameters = std::move(parameters);
        return {};
    });
}

karst_status karst_world_set_seed(karst_world world, int32_t seed) {
    return call_in_turn<WorldObject>(world.id, {}, [&](WorldObject& object) -> Result<> {
        World seeded = object.world;
        seeded.environment.seed = seed;
        KARST_ASSIGN(object.setup, set_up_world(seeded, object.parameters));
        object.world = std::move(seeded);
        return {};
    });
}

karst_status karst_world_destroy(karst_world world) {
    return destroy<WorldObject>(world.id);
}
