// Hashes of voxels, meshes and instances. The pins depend on every detail of how they are made.
#pragma once

#include <bit>
#include <cmath>
#include <iomanip>
#include <sstream>

#include "karst/core/voxel_buffer.hpp"
#include "karst/terrain/update.hpp"

namespace karst::test {

class Digest {
public:
    template <std::integral Whole>
    void add(Whole value) {
        // FNV-1a on words, with the high half folded down so that every bit reaches every other.
        hash_ = (hash_ ^ static_cast<std::uint64_t>(value)) * 1099511628211U;
        hash_ ^= hash_ >> 32U;
    }

    /// All NaNs count as one, since processors disagree about their sign.
    void add(float value) { add(std::isnan(value) ? 1U : std::bit_cast<std::uint32_t>(value)); }
    void add(double value) { add(std::bit_cast<std::uint64_t>(value)); }
    void add(const MaterialBlend& blend) { add(std::bit_cast<std::uint64_t>(blend)); }
    void add(const Color& color) { add(std::bit_cast<std::uint32_t>(color)); }
    void add(const BlockVertex& vertex) { add(vertex.u, vertex.v, vertex.texture, vertex.light); }
    void add(const MeshSurface& part) { add(part.material, part.first_index, part.index_count); }

    template <class Number>
    void add(const glm::vec<3, Number>& vector) {
        add(vector.x, vector.y, vector.z);
    }

    void add(const VoxelBuffer& voxels) {
        for (std::size_t i = 0; i < voxels.voxel_count(); ++i) {
            add(voxels.sdf[i], voxels.type[i], voxels.materials[i], voxels.color[i],
                voxels.data[i]);
        }
    }

    void add(const Mesh& mesh) {
        add(mesh.positions, mesh.normals, mesh.materials, mesh.indices, mesh.colors,
            mesh.attributes, mesh.block_vertices, mesh.surfaces);
    }

    void add(const Instance& one) {
        add(one.id, one.layer, one.position, one.rotation, one.scale, one.data, one.home,
            one.is_grounded);
    }

    template <class Items>
    requires requires(const Items& items) { items.begin(); }
    void add(const Items& items) {
        add(items.size());
        for (const auto& item : items) {
            add(item);
        }
    }

    template <class First, class Second, class... Rest>
    void add(const First& first, const Second& second, const Rest&... rest) {
        add(first);
        add(second, rest...);
    }

    [[nodiscard]] std::string text() const {
        std::ostringstream digits;
        digits << std::hex << std::setfill('0') << std::setw(16) << hash_;
        return digits.str();
    }

private:
    std::uint64_t hash_ = 14695981039346656037U;
};

}  // namespace karst::test
