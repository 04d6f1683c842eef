// Where Godot enters the addon's library. karst.gdextension names this function.
#include "integrations/godot/src/drawing/textures.hpp"
#include "integrations/godot/src/embedded_files.hpp"
#include "integrations/godot/src/saves/edit_stores.hpp"
#include "integrations/godot/src/terrain/terrain_voxels.hpp"
#include "integrations/godot/src/voxels/buffer.hpp"
#include "integrations/godot/src/voxels/shapes.hpp"
#include "integrations/godot/src/worlds/world_source.hpp"
#include "karst/core/thread_memory.hpp"

namespace karst::godot {
namespace {

void start_addon(void* /*context*/, StartLevel level) {
    if (level == StartLevel::scene) {
        Buffer::bind();
        BakedShape::bind();
        Textures::bind();
        EditStores::bind();
        WorldSource::bind();
        Setup::bind();
        RunningTerrain::bind();
        TerrainVoxels::bind();
    } else if (level == StartLevel::editor) {
        load_editor_interface();
        for (const char* page : help_pages) {
            if (engine().editor_help_load_xml_from_utf8_chars != nullptr) {
                engine().editor_help_load_xml_from_utf8_chars(page);
            }
        }
    }
}

void stop_addon(void* /*context*/, StartLevel level) {
    if (level == StartLevel::scene) {
        unregister_classes();
        release_thread_memory();
    }
}

}  // namespace
}  // namespace karst::godot

#ifdef _WIN32
#define KARST_GODOT_EXPORT __declspec(dllexport)
#else
#define KARST_GODOT_EXPORT __attribute__((visibility("default")))
#endif

extern "C" KARST_GODOT_EXPORT karst::godot::Flag karst_godot_init(karst::godot::FindFunction find,
                                                                  void* library,
                                                                  karst::godot::StartInfo* info) {
    using namespace karst::godot;
    if (!load_interface(find, library)) {
        return 0;
    }
    *info = {.first_level = StartLevel::scene, .start = start_addon, .stop = stop_addon};
    return 1;
}
