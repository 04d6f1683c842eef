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

void load_help() {
    load_editor_interface();
    const auto load_page = engine().editor_help_load_xml_from_utf8_chars;
    if (load_page == nullptr) {
        return;
    }
    for (const char* page : help_pages) {
        load_page(page);
    }
    for (const std::string_view name : class_names()) {
        if (name.starts_with("KarstNative")) {
            load_page(concat("<class name=\"", name,
                             "\" inherits=\"RefCounted\"><brief_description>",
                             "A part of the addon that only its own scripts use. It may change in ",
                             "any release; use [KarstTerrain].</brief_description></class>")
                          .c_str());
        }
    }
}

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
        load_help();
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
