// What a terrain is made with.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <vector>

#include "karst/generators/generator.hpp"
#include "karst/mesher/block_library.hpp"
#include "karst/modifiers/edit.hpp"
#include "karst/modifiers/modifier.hpp"
#include "karst/streaming/store.hpp"
#include "karst/streaming/viewer.hpp"
#include "karst/terrain/hooks.hpp"
#include "karst/terrain/mesh_settings.hpp"
#include "karst/terrain/threading.hpp"
#include "karst/terrain/update.hpp"
#include "karst/world/settings.hpp"

namespace karst {

struct SaveSettings {
    std::shared_ptr<Store> store;  ///< From open_save(). With none, edits stay in memory.
    /// update() starts a commit when there are unsaved edits and the last was this long ago.
    Seconds autosave{60};
    /// Whether the destructor commits. To learn of a failure, call commit_and_wait() before.
    bool commit_on_close = true;
    /// Each commit first freezes the chunks of LOD 0 that have been shown, so they stay as they
    /// were shown when the generator changes. It makes saves far larger.
    bool keep_generated = false;
};

/// All lengths here are in voxels, whatever the size of a voxel.
struct TerrainSettings {
    std::shared_ptr<const Generator> generator;  ///< None means air.
    LodSettings lod;
    Threading threading;
    EditSettings edits;
    SaveSettings save;
    BlockSettings blocks;
    CollisionSettings collision;
    std::vector<Modifier> modifiers;  ///< The first ones, in order. Their ids count from 1.
    MeshSettings meshes;
    Handover handover = Handover::in_groups;
    SpaceSettings space;
    Hooks hooks;
};

}  // namespace karst
