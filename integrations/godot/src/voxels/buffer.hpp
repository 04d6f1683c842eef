// KarstBuffer: a box of voxels for scripts. help/KarstBuffer.xml describes its methods.
#pragma once

#include "integrations/godot/src/binding/classes.hpp"
#include "integrations/godot/src/voxels/channel_values.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst::godot {

class Buffer final : public ScriptObject {
public:
    static void bind();

    /// The channel as an integer. It must not be the distance.
    [[nodiscard]] std::int64_t value_at(std::size_t index, ChannelId channel) const;

    VoxelBuffer voxels;

private:
    using Int = std::int64_t;

    void create(Int width, Int height, Int depth);
    void clear() { voxels.reset(voxels.size()); }
    [[nodiscard]] Vec3i get_size() const { return voxels.size(); }

    [[nodiscard]] Int get_voxel(Int x, Int y, Int z, Int channel) const;
    [[nodiscard]] Int get_voxel_v(Vec3i position, Int channel) const;
    [[nodiscard]] double get_voxel_f(Int x, Int y, Int z, Int channel) const;
    void set_voxel(Int value, Int x, Int y, Int z, Int channel);
    void set_voxel_v(Int value, Vec3i position, Int channel);
    void set_voxel_f(double value, Int x, Int y, Int z, Int channel);

    [[nodiscard]] glm::ivec4 get_material_indices(Vec3i position) const;
    [[nodiscard]] glm::vec4 get_material_weights(Vec3i position) const;
    void set_materials(glm::ivec4 indices, glm::vec4 weights, Vec3i position);

    void fill(Int value, Int channel);
    void fill_f(double value, Int channel);
    void fill_area(Int value, Vec3i min, Vec3i max, Int channel);
    void fill_area_f(double value, Vec3i min, Vec3i max, Int channel);
    [[nodiscard]] bool is_uniform(Int channel) const;

    void copy_channel_from(const Variant& other, Int channel);
    void copy_channel_from_area(const Variant& other, Vec3i min, Vec3i max, Vec3i to, Int channel);

    [[nodiscard]] Typed<Type::byte_array> get_channel_as_byte_array(Int channel);
    void set_channel_from_byte_array(Int channel, const Typed<Type::byte_array>& bytes);

    [[nodiscard]] std::size_t index_of(Int x, Int y, Int z) const;
};

}  // namespace karst::godot
