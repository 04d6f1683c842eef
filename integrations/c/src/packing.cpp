#include "integrations/c/src/packing.hpp"

#include "integrations/c/src/calls.hpp"

namespace karst::capi {
namespace {

static_assert(sizeof(PackedPart) == sizeof(karst_packed_part) &&
              offsetof(PackedPart, base_vertex) == offsetof(karst_packed_part, base_vertex));

/// A deleter of its own type tells the host's memory from Karst's.
struct DeleteHostsMemory {
    void operator()(HostObject* memory) const { delete memory; }
};

PackedBuffers allocate_with(const karst_packing& given, const ChunkKey& key,
                            const PackedLayout& layout) {
    const std::shared_ptr<HostObject> memory(new HostObject{nullptr, given.discard, given.context},
                                             DeleteHostsMemory());
    const karst_packed_layout plain = to_c_layout(layout);
    karst_packed_buffers buffers{};
    const HostCallback callback;
    given.allocate(given.context, to_c_key(key).data(), &plain, &buffers);
    memory->object = buffers.owner;
    // If only one of the two is there, the packer says that the other is too short.
    return {{static_cast<std::byte*>(buffers.vertices),
             buffers.vertices != nullptr ? layout.vertex_bytes() : 0},
            {buffers.indices, buffers.indices != nullptr ? layout.index_count : 0},
            memory};
}

Result<Presence> to_presence(std::int32_t given, std::string_view name) {
    if (given < KARST_IF_IN_MESH || given > KARST_NEVER) {
        return fail("the packing's `", name, "` is ", given, "; use a karst_presence");
    }
    return static_cast<Presence>(given);
}

}  // namespace

Result<> apply_packing(const karst_packing& given, MeshSettings& settings) {
    PackSettings& packing = settings.packing.emplace();
    packing.winding = given.clockwise != 0 ? Winding::clockwise : Winding::anticlockwise;
    KARST_ASSIGN(packing.materials, to_presence(given.materials, "materials"));
    KARST_ASSIGN(packing.colors, to_presence(given.colors, "colors"));
    if (given.allocate != nullptr) {
        settings.allocate = [given](const ChunkKey& key, const PackedLayout& layout) {
            return allocate_with(given, key, layout);
        };
    }
    return {};
}

karst_packed_layout to_c_layout(const PackedLayout& layout) {
    const auto offset = [](const std::optional<std::size_t>& bytes) {
        return bytes ? static_cast<std::int32_t>(*bytes) : -1;
    };
    return {.vertex_count = layout.vertex_count,
            .index_count = layout.index_count,
            .stride = layout.stride,
            .block_offset = offset(layout.block_offset),
            .materials_offset = offset(layout.materials_offset),
            .color_offset = offset(layout.color_offset),
            .attributes_offset = offset(layout.attributes_offset),
            .position_scale = layout.position_scale,
            .position_bias = layout.position_bias,
            .uv_scale = layout.uv_scale,
            .bounds = to_c_box(layout.bounds),
            .parts = reinterpret_cast<const karst_packed_part*>(layout.parts.data()),
            .part_count = layout.parts.size()};
}

HostObject* hosts_memory(const PackedMesh& mesh) {
    const std::shared_ptr<void>& owner = mesh.buffers.owner;
    const bool is_hosts = std::get_deleter<DeleteHostsMemory>(owner) != nullptr;
    return is_hosts ? static_cast<HostObject*>(owner.get()) : nullptr;
}

}  // namespace karst::capi
