#include "integrations/c/src/flat_update.hpp"

#include "integrations/c/src/calls.hpp"

namespace karst::capi {
namespace {

karst_instance to_c_instance(const Instance& instance) {
    karst_instance plain{.id = instance.id, .layer = instance.layer};
    put_vector(instance.position, plain.position);
    put_vector(instance.home, plain.home);
    put_vector(instance.scale, plain.scale);
    std::copy(instance.rotation.begin(), instance.rotation.end(), plain.rotation);
    std::copy(instance.data.begin(), instance.data.end(), plain.data);
    return plain;
}

class Flattener {
public:
    void add_group(const ChangeGroup& group, bool is_collision) {
        start_group(is_collision, group.is_edit);
        for (const ChunkKey& key : group.removed) {
            add(KARST_CHANGE_REMOVE, key, {});
        }
        for (const ChunkMesh& chunk : group.added) {
            add_chunk(KARST_CHANGE_ADD, chunk);
        }
    }

    void add_upload(const ChunkMesh& chunk) {
        start_group(false, false);
        add_chunk(KARST_CHANGE_UPLOAD, chunk);
    }

    void add_switch(const ChunkSwitch& change) {
        start_group(false, change.is_edit);
        for (const ChunkId id : change.hidden) {
            add(KARST_CHANGE_HIDE, {}, id);
        }
        for (const ChunkId id : change.shown) {
            add(KARST_CHANGE_SHOW, {}, id);
        }
    }

    void add_detail(const ChunkDetail& detail) {
        start_group(false, false);
        add(KARST_CHANGE_DETAIL, detail.key, detail.chunk).texture = detail.texture.get();
    }

    std::vector<Change> changes;

private:
    void start_group(bool is_collision, bool is_edit) {
        group_ = changes.empty() ? 0 : changes.back().facts.group + 1;
        is_collision_ = is_collision;
        is_edit_ = is_edit;
    }

    Change& add(karst_change_kind kind, const ChunkKey& key, ChunkId id) {
        const bool is_removal = kind == KARST_CHANGE_REMOVE || kind == KARST_CHANGE_HIDE;
        return changes.emplace_back(Change{
            {group_, is_collision_, is_removal, {key.index.x, key.index.y, key.index.z, key.lod}},
            {kind, is_edit_, static_cast<std::uint64_t>(id)}});
    }

    void add_chunk(karst_change_kind kind, const ChunkMesh& chunk) {
        Change& change = add(kind, chunk.key, chunk.id);
        put_vector(chunk.origin, change.facts.origin);
        change.chunk = &chunk;
        std::transform(chunk.instances.begin(), chunk.instances.end(),
                       std::back_inserter(change.instances), to_c_instance);
    }

    std::uint32_t group_ = 0;
    bool is_collision_ = false;
    bool is_edit_ = false;
};

}  // namespace

std::vector<Change> flatten(const Update& update) {
    Flattener flat;
    for (const ChangeGroup& group : update.collision) {
        flat.add_group(group, true);
    }
    for (const ChangeGroup& group : update.groups) {
        flat.add_group(group, false);
    }
    for (const ChunkMesh& chunk : update.uploads) {
        flat.add_upload(chunk);
    }
    for (const ChunkSwitch& change : update.switches) {
        flat.add_switch(change);
    }
    for (const ChunkDetail& detail : update.details) {
        flat.add_detail(detail);
    }
    return std::move(flat.changes);
}

}  // namespace karst::capi
