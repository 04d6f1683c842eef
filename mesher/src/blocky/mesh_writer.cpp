#include "mesher/src/blocky/mesh_writer.hpp"

#include <bit>
#include <glm/common.hpp>
#include <utility>

#include "mesher/src/blocky/quad_vertices.hpp"

namespace karst::mesher {
namespace {

/// By whether u cross v points inwards, and by which diagonal is drawn. Corners are u + 2v.
constexpr std::array<std::array<std::array<std::uint32_t, 6>, 2>, 2> quad_indices{
    {{{{0, 1, 3, 0, 3, 2}, {0, 1, 2, 1, 3, 2}}}, {{{0, 3, 1, 0, 2, 3}, {0, 2, 1, 1, 2, 3}}}}};

/// By side: whether u cross v points inwards.
constexpr std::array<bool, no_side> is_mirrored{false, true, false, true, true, false};

/// By occlusion. The diagonal joins the lighter pair, or a dark corner would smear along it.
constexpr std::array<bool, 256> diagonals = [] {
    std::array<bool, 256> table{};
    for (int occlusion = 0; occlusion < 256; ++occlusion) {
        const auto light = [&](int corner) {
            return light_at(static_cast<Occlusion>(occlusion), corner);
        };
        table[occlusion] = light(0) + light(3) < light(1) + light(2);
    }
    return table;
}();

class Writer {
public:
    Writer(std::span<const Quad> quads, std::span<const PlacedPart> parts, const BlockTable& table)
        : table_(table), next_index_(table.material_count) {
        std::size_t vertices = 4 * quads.size();
        bool has_colors = false;
        next_index_[0] = static_cast<std::uint32_t>(6 * quads.size());
        for (const Quad& quad : quads) {
            if (const std::uint32_t material = table[quad.type].material; material != 0) {
                next_index_[0] -= 6;
                next_index_[material] += 6;
            }
            has_colors |=
                std::bit_cast<std::uint32_t>(quad.color) != std::bit_cast<std::uint32_t>(Color{});
        }
        for (const PlacedPart& placed : parts) {
            const ModelPart& part = table[placed.type].parts[placed.side];
            vertices += part.positions.size();
            next_index_[table[placed.type].material] +=
                static_cast<std::uint32_t>(part.indices.size());
            has_colors |= placed.color != Color{};
        }
        std::uint32_t indices = 0;
        for (std::uint32_t material = 0; material < table.material_count; ++material) {
            const std::uint32_t count = std::exchange(next_index_[material], indices);
            if (count > 0) {
                mesh.surfaces.push_back({material, indices, count});
            }
            indices += count;
        }
        mesh.positions.reserve(vertices);
        mesh.normals.reserve(vertices);
        mesh.block_vertices.reserve(vertices);
        mesh.colors.resize(has_colors ? vertices : 0);
        mesh.indices.resize(indices);
    }

    void add(std::span<const Quad> quads, SimdLevel simd) {
        append_vertices(quads, table_, simd, mesh);
        for (const Quad& quad : quads) {
            finish(table_[quad.type],
                   quad_indices[is_mirrored[quad.side]][diagonals[quad.occlusion]], 4, quad.color);
        }
    }

    /// The texture is cut with the quad, not squeezed.
    void apply(const QuadCut& cut, const Quad& quad) {
        const FaceLook& look = table_[quad.type].faces[quad.side];
        for (std::size_t i = 4 * cut.quad; i < 4 * cut.quad + 4; ++i) {
            const float y = std::clamp(mesh.positions[i].y, cut.bottom, cut.top);
            const float rise = y - std::exchange(mesh.positions[i].y, y);
            mesh.block_vertices[i].u += rise * look.right.y;
            mesh.block_vertices[i].v += rise * look.down.y;
        }
    }

    void add(const PlacedPart& placed) {
        const BlockEntry& entry = table_[placed.type];
        const ModelPart& part = entry.parts[placed.side];
        const int axis = placed.side / 2 % 3;
        const auto light = [&](int corner) {
            return static_cast<float>(light_at(placed.occlusion, corner));
        };
        for (std::size_t i = 0; i < part.positions.size(); ++i) {
            const Vec3 at = glm::clamp(part.positions[i], 0.0F, 1.0F);
            const float u = at[u_axis[axis]];
            mesh.positions.push_back(placed.block + part.positions[i]);
            mesh.normals.push_back(part.normals[i]);
            mesh.block_vertices.emplace_back(part.looks[i]).light = static_cast<std::uint8_t>(
                std::lround(glm::mix(glm::mix(light(0), light(1), u),
                                     glm::mix(light(2), light(3), u), at[v_axis[axis]])));
            if (placed.further_blocks > 0) {
                const auto further = static_cast<float>(placed.further_blocks);
                mesh.positions.back().x += further * at.x;
                mesh.block_vertices.back().u += further * part.stretch[i].x;
                mesh.block_vertices.back().v += further * part.stretch[i].y;
            }
        }
        finish(entry, part.indices, static_cast<std::uint32_t>(part.positions.size()),
               placed.color);
    }

    Mesh mesh;

private:
    template <class Indices>
    void finish(const BlockEntry& entry, const Indices& indices, std::uint32_t vertices,
                Color color) {
        const std::uint32_t first = std::exchange(vertex_, vertex_ + vertices);
        std::uint32_t* const out = mesh.indices.data() + next_index_[entry.material];
        next_index_[entry.material] += static_cast<std::uint32_t>(indices.size());
        for (std::size_t i = 0; i < indices.size(); ++i) {
            out[i] = first + indices[i];
        }
        if (!mesh.colors.empty()) {
            std::fill_n(mesh.colors.begin() + first, vertices, color);
        }
    }

    const BlockTable& table_;
    std::vector<std::uint32_t> next_index_;  ///< By material.
    std::uint32_t vertex_ = 0;
};

}  // namespace

Mesh write_mesh(const CubeFaces& faces, std::span<const PlacedPart> parts, const BlockTable& table,
                SimdLevel simd) {
    Writer writer(faces.quads, parts, table);
    writer.add(faces.quads, simd);
    for (const QuadCut& cut : faces.cuts) {
        writer.apply(cut, faces.quads[cut.quad]);
    }
    for (const PlacedPart& part : parts) {
        writer.add(part);
    }
    return std::move(writer.mesh);
}

}  // namespace karst::mesher
