// What the handles of the C interface stand for.
#pragma once

#include <atomic>
#include <future>
#include <set>

#include "integrations/c/src/callbacks.hpp"
#include "integrations/c/src/calls.hpp"
#include "karst/formats/world_file.hpp"
#include "karst/terrain/terrain.hpp"

namespace karst::capi {

struct WorldObject {
    static constexpr std::string_view kind = "world";

    std::mutex mutex;
    World world;
    ParameterValues parameters;
    std::shared_ptr<const Generator> hosts_generator;  ///< If set, it replaces the graph.
    WorldSetup setup;                                  ///< Of those three.
};

struct TerrainObject {
    static constexpr std::string_view kind = "terrain";

    explicit TerrainObject(Terrain made) : terrain(std::move(made)) {}
    ~TerrainObject() {
        std::for_each(parts.begin(), parts.end(), remove_object);
        after_last_call.set_value(std::move(terrain));
    }

    std::mutex mutex;
    Terrain terrain;
    /// Each call shares this object, so it ends with the last of them, on any thread. It then
    /// leaves the terrain here, for karst_terrain_destroy() to commit and close.
    std::promise<Terrain> after_last_call;
    double voxel_size = 1;
    bool has_save = false;
    bool has_library = false;
    std::atomic<bool> is_blocky = false;
    std::array<std::vector<std::string>, 5> names;  ///< By karst_name_kind.
    std::vector<karst_surface_look> surface_looks;
    std::set<std::uint64_t> parts;  ///< The handles of its viewers and modifiers.
};

struct ViewerObject {
    static constexpr std::string_view kind = "viewer";

    std::uint64_t terrain = 0;
    ViewerId id{};
    Viewer viewer;
};

struct ModifierObject {
    static constexpr std::string_view kind = "modifier";

    std::uint64_t terrain = 0;
    ModifierId id{};
    Modifier modifier;
};

/// Gives a viewer or a modifier its handle.
template <class Part>
std::uint64_t add_part(TerrainObject& terrain, const Part& part) {
    return *terrain.parts.insert(add_object(Part::kind, std::make_shared<Part>(part))).first;
}

inline void remove_part(TerrainObject& terrain, std::uint64_t id) {
    terrain.parts.erase(id);
    remove_object(id);
}

/// As call_in_turn(), for a viewer or a modifier together with its terrain.
template <class Part, class Work>
karst_status call_on_part(std::uint64_t id, std::initializer_list<const void*> needed,
                          const Work& work) {
    const auto part = std::static_pointer_cast<Part>(find_object(Part::kind, id));
    return part ? call_in_turn<TerrainObject>(
                      part->terrain, needed,
                      [&](TerrainObject& owner) { return work(owner, *part); })
                : refuse_handle(Part::kind, id);
}

}  // namespace karst::capi
