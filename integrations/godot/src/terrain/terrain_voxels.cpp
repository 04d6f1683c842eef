#include "integrations/godot/src/terrain/terrain_voxels.hpp"

#include <glm/geometric.hpp>

#include "core/src/channels.hpp"
#include "core/src/voxel_range.hpp"
#include "integrations/godot/src/instances.hpp"
#include "integrations/godot/src/physics/faces.hpp"
#include "integrations/godot/src/terrain/edit_results.hpp"
#include "integrations/godot/src/voxels/buffer.hpp"
#include "integrations/godot/src/voxels/shapes.hpp"

namespace karst::godot {
namespace {

std::vector<bool> mask_of(const Buffer& source, const Variant& mask) {
    const ChannelId channel = to_channel(mask.field<std::int64_t>("channel"));
    const auto skipped = mask.field<std::int64_t>("value");
    std::vector<bool> is_written(source.voxels.voxel_count());
    for (std::size_t index = 0; index < is_written.size(); ++index) {
        is_written[index] = source.value_at(index, channel) != skipped;
    }
    return is_written;
}

Variant describe_hit(const Ray& ray, const BlockHit& hit) {
    return Variant::dictionary({{"distance", hit.distance},
                                {"point", Vec3(ray.origin + ray.direction * hit.distance)},
                                {"normal", Vec3(hit.face)},
                                {"position", hit.block},
                                {"previous_position", hit.previous},
                                {"value", hit.type}});
}

/// Of the voxels at the corners of the cell that was hit, `position` is the one furthest into the
/// ground, and `previous_position` the one furthest out of it.
Variant describe_hit(const RayHit& hit) {
    const Vec3i low(glm::floor(hit.position - Vec3d(hit.normal) * 1e-4));
    const Vec3i outwards(glm::greaterThan(hit.normal, Vec3(0)));
    const Vec3i inwards(glm::lessThan(hit.normal, Vec3(0)));
    return Variant::dictionary({{"distance", hit.distance},
                                {"point", Vec3(hit.position)},
                                {"normal", hit.normal},
                                {"position", low + inwards},
                                {"previous_position", low + outwards},
                                {"value", hit.material},
                                {"from_inside", hit.from_inside}});
}

VoxelBuffer& sized_voxels(Buffer& buffer) {
    if (buffer.voxels.voxel_count() == 0) {
        refuse("the buffer has no voxels; call create() on it first");
    }
    return buffer.voxels;
}

}  // namespace

void TerrainVoxels::bind() {
    using Self = TerrainVoxels;
    ScriptClass<Self>("KarstNativeVoxels")
        .method<&Self::attach_to>("attach_to", {"terrain"})
        .method<&Self::brush>("brush", {"description"})
        .method<&Self::queue_brush>("queue_brush", {"description"})
        .method<&Self::detach_loose_pieces>("detach_loose_pieces", {"area"})
        .method<&Self::set_voxel>("set_voxel", {"position", "channel", "value"})
        .method<&Self::paste>("paste", {"position", "buffer", "channels", "mask"})
        .method<&Self::freeze>("freeze", {"area"})
        .method<&Self::set_attachment>("set_attachment", {"position", "bytes"})
        .method<&Self::set_instance_removed>("set_instance_removed", {"instance", "is_removed"})
        .method<&Self::undo>("undo")
        .method<&Self::redo>("redo")
        .method<&Self::begin_undo_group>("begin_undo_group")
        .method<&Self::end_undo_group>("end_undo_group")
        .method<&Self::get_voxel>("get_voxel", {"position", "channel"})
        .method<&Self::is_within_bounds>("is_within_bounds", {"area"})
        .method<&Self::get_distance>("get_distance", {"position"})
        .method<&Self::copy>("copy", {"position", "buffer", "channels"})
        .method<&Self::get_attachment>("get_attachment", {"position"})
        .method<&Self::get_instances>("get_instances", {"area"})
        .method<&Self::get_faces>("get_faces", {"area"})
        .method<&Self::raycast>("raycast",
                                {"origin", "direction", "max_distance", "hits_any_block"})
        .method<&Self::move_box>("move_box", {"position", "box", "motion", "step_height"});
}

void TerrainVoxels::report(const char* class_name, const char* method, const std::string& message) {
    if (running_.is_null()) {
        ScriptObject::report(class_name, method, message);
    } else {
        running().keep_error(message);
    }
}

void TerrainVoxels::attach_to(const Variant& running_terrain) {
    (void)ScriptClass<RunningTerrain>::in(running_terrain);
    running_ = running_terrain;
}

RunningTerrain& TerrainVoxels::running() const {
    return ScriptClass<RunningTerrain>::in(running_);
}

Variant TerrainVoxels::edit(const Edit& change) const {
    const EditResult result = value_of(running().terrain().edit(change));
    return describe_edit(result, running().setup().is_blocky());
}

Variant TerrainVoxels::brush(const Variant& description) const {
    return edit(read_brush(description));
}

bool TerrainVoxels::queue_brush(const Variant& description) const {
    value_of(running().terrain().queue_edit(read_brush(description)));
    return true;
}

Variant TerrainVoxels::detach_loose_pieces(Aabb area) const {
    const Detachment detached = value_of(running().terrain().detach_loose_pieces(area.box()));
    Variant description = describe_edit(detached.result, running().setup().is_blocky());
    description.set("pieces", Variant::array_of(detached.pieces, describe_piece));
    return description;
}

Variant TerrainVoxels::set_voxel(Vec3i position, Int channel, const Variant& value) const {
    SetVoxel change{position};
    switch (to_channel(channel)) {
        case ChannelId::type:
            change.type = to_type(value.as<Int>());
            break;
        case ChannelId::sdf:
            change.sdf = to_distance(value.as<double>());
            break;
        case ChannelId::color:
            change.color = to_color(value.as<Int>());
            break;
        case ChannelId::material:
            change.materials = to_material(value.as<Int>());
            break;
        case ChannelId::data:
            change.data = to_data(value.as<Int>());
            break;
    }
    return edit(change);
}

Variant TerrainVoxels::paste(Vec3i position, const Variant& buffer, Int channels,
                             const Variant& mask) const {
    Buffer& source = ScriptClass<Buffer>::in(buffer);
    // The edit is done when the call returns, so it needs no copy of the voxels.
    const std::shared_ptr<const VoxelBuffer> voxels(std::shared_ptr<void>(), &sized_voxels(source));
    return edit(Paste{position, voxels, to_channel_set(channels),
                      mask.is_null() ? std::vector<bool>() : mask_of(source, mask)});
}

Variant TerrainVoxels::freeze(Aabb area) const {
    return edit(Freeze{area.box()});
}

Variant TerrainVoxels::set_attachment(Vec3i position, const Typed<Type::byte_array>& bytes) const {
    return edit(Attach{position, bytes.value.byte_string()});
}

Variant TerrainVoxels::set_instance_removed(const Variant& instance, bool is_removed) const {
    const Variant home = instance["home"];
    return edit(
        ChangeInstance{.id = static_cast<std::uint64_t>(instance.field<Int>("id")),
                       .home = {home[0].as<double>(), home[1].as<double>(), home[2].as<double>()},
                       .removed = is_removed});
}

bool TerrainVoxels::undo() const {
    return value_of(running().terrain().undo());
}

bool TerrainVoxels::redo() const {
    return value_of(running().terrain().redo());
}

void TerrainVoxels::begin_undo_group() const {
    running().terrain().begin_undo_group();
}

void TerrainVoxels::end_undo_group() const {
    value_of(running().terrain().end_undo_group());
}

Variant TerrainVoxels::get_voxel(Vec3i position, Int channel) const {
    const ChannelId id = to_channel(channel);
    Buffer one;
    value_of(snapshot().read(
        {.origin = position, .size = Vec3i(1), .channels = to_channel_set(bit_of(id))},
        one.voxels));
    return id == ChannelId::sdf ? Variant(one.voxels.sdf[0]) : Variant(one.value_at(0, id));
}

bool TerrainVoxels::is_within_bounds(Aabb area) const {
    const std::optional<Box>& bounds = running().bounds();
    return is_in_world(area.box(), snapshot().precision()) &&
           (!bounds || bounds->joined(area.box()) == *bounds);
}

Variant TerrainVoxels::get_distance(Vec3 position) const {
    return value_of(snapshot().distance(position)).distance;
}

bool TerrainVoxels::copy(Vec3i position, const Variant& buffer, Int channels) const {
    VoxelBuffer& target = sized_voxels(ScriptClass<Buffer>::in(buffer));
    const BlockRequest request{
        .origin = position, .size = target.size(), .channels = to_channel_set(channels)};
    VoxelBuffer voxels;
    value_of(snapshot().read(request, voxels));
    copy_voxels(voxels, Vec3i(0), request.size, target, Vec3i(0), request.channels);
    return true;
}

Typed<Type::byte_array> TerrainVoxels::get_attachment(Vec3i position) const {
    const std::string bytes = value_of(snapshot().attachment(position));
    return {Variant::bytes(std::as_bytes(std::span(bytes)))};
}

Variant TerrainVoxels::get_instances(Aabb area) const {
    return Variant::array_of(value_of(snapshot().instances(area.box())), describe_instance);
}

Typed<Type::vector3_array> TerrainVoxels::get_faces(Aabb area) const {
    const Snapshot world = snapshot();
    return {packed_faces(faces_in(world, checked_area(area, world.precision()),
                                  running().setup().blocks(), running().collision_error()))};
}

Variant TerrainVoxels::raycast(Vec3 origin, Vec3 direction, double max_distance,
                               bool hits_any_block) const {
    const Snapshot world = snapshot();
    Ray ray{origin, direction, max_distance};
    if (!running().setup().is_blocky()) {
        const std::optional<RayHit> hit = value_of(world.raycast(ray));
        return hit ? describe_hit(*hit) : Variant();
    }
    const std::optional<BlockHit> hit =
        value_of(world.raycast_blocks(ray, hits_any_block ? BlockFilter::any : BlockFilter::solid));
    ray.direction = glm::normalize(ray.direction);
    return hit ? describe_hit(ray, *hit) : Variant();
}

Variant TerrainVoxels::move_box(Vec3 position, Aabb box, Vec3 motion, double step_height) const {
    const Box placed{box.box().min + Vec3d(position), box.box().max + Vec3d(position)};
    const BoxMove move = value_of(snapshot().move_box(placed, motion, step_height));
    return Variant::dictionary({{"motion", Vec3(move.motion)}, {"on_ground", move.on_ground}});
}

}  // namespace karst::godot
