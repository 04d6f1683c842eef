#include "integrations/c/src/settings.hpp"

#include <cstring>

#include "core/src/os/path_text.hpp"
#include "integrations/c/src/calls.hpp"
#include "integrations/c/src/host_store.hpp"
#include "integrations/c/src/packing.hpp"
#include "karst/streaming/save.hpp"

namespace karst::capi {
namespace {

using Task = std::function<void()>;

/// The members that an earlier release's struct lacks are zeros.
Result<karst_terrain_settings> at_full_size(const karst_terrain_settings& given) {
    constexpr std::size_t first_size = offsetof(karst_terrain_settings, voxel_size);
    if (given.size != first_size && given.size != sizeof given) {
        return fail("the settings' size is ", given.size,
                    "; set it to sizeof(karst_terrain_settings), from this release's karst.h");
    }
    karst_terrain_settings whole{};
    std::memcpy(&whole, &given, given.size);
    return whole;
}

auto cook_with(const karst_terrain_settings& given) {
    return [given](const ChunkMesh& chunk) {
        const Mesh& mesh = *chunk.mesh;
        const karst_triangles triangles{reinterpret_cast<const float*>(mesh.positions.data()),
                                        mesh.positions.size(), mesh.indices.data(),
                                        mesh.indices.size()};
        auto cooked = std::make_shared<HostObject>();
        cooked->discard = given.discard;
        cooked->context = given.context;
        const HostCallback callback;
        cooked->object = given.cook(&triangles, given.context);
        return cooked;
    };
}

void run_and_free(void* task) {
    (*std::unique_ptr<Task>(static_cast<Task*>(task)))();
}

Result<> apply_threading(const karst_terrain_settings& given, Threading& threading,
                         HostContexts& contexts) {
    if (given.threads != 0) {
        threading.threads = std::max(given.threads, 0);
    }
    if (given.executor == nullptr) {
        return {};
    }
    if (given.executor->enqueue == nullptr) {
        return fail("the executor has no function `enqueue`; give one");
    }
    threading.priority_executor = [enqueue = given.executor->enqueue,
                                   context = contexts.add(*given.executor)](Task task,
                                                                            TaskPriority priority) {
        const HostCallback callback;
        enqueue(context->pointer, run_and_free, new Task(std::move(task)),
                static_cast<karst_priority>(priority));
    };
    return {};
}

Hooks to_hooks(const karst_hooks& given, const std::shared_ptr<const HostContext>& context) {
    Hooks hooks;
    if (given.log != nullptr) {
        hooks.log = [given, context](LogLevel level, std::string_view message) {
            const HostCallback callback;
            given.log(context->pointer, static_cast<karst_log_level>(level), message.data(),
                      message.size());
        };
    }
    if (given.begin_zone != nullptr) {
        hooks.begin_zone = [given, context](const char* name) {
            const HostCallback callback;
            return given.begin_zone(context->pointer, name);
        };
    }
    if (given.end_zone != nullptr) {
        hooks.end_zone = [given, context](std::uint64_t token) {
            const HostCallback callback;
            given.end_zone(context->pointer, token);
        };
    }
    return hooks;
}

Result<> apply_meshes(const karst_terrain_settings& given, TerrainSettings& settings) {
    settings.meshes.simplify = given.simplify;
    settings.meshes.triangle_materials = given.triangle_materials != 0;
    settings.meshes.detail.texels_per_cell = given.detail_texels;
    unless_zero(given.detail_first_lod, settings.meshes.detail.first_lod);
    settings.handover = given.two_steps != 0 ? Handover::in_two_steps : Handover::in_groups;
    settings.collision.simplify = given.collision_simplify;
    unless_zero(given.collision_lod, settings.collision.lod);
    if (given.cook != nullptr) {
        settings.collision.cook = cook_with(given);
    }
    return given.packing != nullptr ? apply_packing(*given.packing, settings.meshes) : Result<>();
}

Result<> apply_save(const karst_terrain_settings& given, SaveSettings& save,
                    HostContexts& contexts) {
    if (given.autosave_seconds != 0) {
        save.autosave =
            given.autosave_seconds < 0 ? Seconds::max() : Seconds(given.autosave_seconds);
    }
    save.keep_generated = given.keep_generated != 0;
    if (given.save_folder != nullptr && given.store != nullptr) {
        return fail("the settings have both a save_folder and a store; give one of them");
    }
    if (given.store != nullptr) {
        KARST_ASSIGN(save.store, wrap_store(*given.store, contexts));
    }
    if (given.save_folder != nullptr) {
        KARST_ASSIGN(save.store, open_save(os::path_from_utf8(given.save_folder)));
    }
    return {};
}

}  // namespace

Result<> apply_settings(const karst_terrain_settings& given, TerrainSettings& settings,
                        HostContexts& contexts) {
    KARST_ASSIGN(const karst_terrain_settings whole, at_full_size(given));
    unless_zero(whole.lod_distance, settings.lod.lod_distance);
    unless_zero(whole.lod_count, settings.lod.lod_count);
    unless_zero(whole.chunk_size, settings.lod.chunk_size);
    unless_zero(whole.voxel_size, settings.space.voxel_size);
    if (whole.bounds != nullptr) {
        settings.space.bounds = to_box(*whole.bounds);
    }
    if (whole.hooks != nullptr) {
        settings.hooks = to_hooks(*whole.hooks, contexts.add(*whole.hooks));
    }
    KARST_TRY(apply_threading(whole, settings.threading, contexts));
    KARST_TRY(apply_meshes(whole, settings));
    return apply_save(whole, settings.save, contexts);
}

}  // namespace karst::capi
