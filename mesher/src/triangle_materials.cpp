// Two steps: cut up each triangle that has more than four materials, then give every triangle a set
// of four that holds its own, and each vertex a copy for every set that it is used with.
//
// Cutting drops no material from a vertex, since a chunk cannot know what its neighbour would drop
// from one that they share. Instead, new vertices stand near the corners, with those of a corner's
// materials that there is room for; the others fade out on the way to them.
//
//                C                An edge whose ends have over four materials gets two new
//               / \               vertices, a and b. That depends on the edge alone, so the
//              /  c'\             triangle beyond it does the same, even in another chunk.
//             / /  \ \            The inner triangle a' b' c' has four of all three corners'
//            / a'---b'\           materials. Each strip between it and an edge has only those
//           A---a---b---B         of that edge, or of one corner.
//
// Every choice of four includes each corner's heaviest, so no new vertex is left with none.
#include "karst/mesher/triangle_materials.hpp"

#include <glm/geometric.hpp>
#include <glm/vec4.hpp>
#include <map>

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "mesher/src/material_set.hpp"
#include "mesher/src/mesh_check.hpp"
#include "mesher/src/vertex_arrays.hpp"

namespace karst {
namespace mesher {
namespace {

using Triangle = std::array<std::uint32_t, 3>;

/// None if there are more than four.
std::optional<MaterialSet> materials_of(const Mesh& mesh, std::span<const std::uint32_t> vertices) {
    MaterialSet set;
    for (const std::uint32_t vertex : vertices) {
        if (!set.add(mesh.materials[vertex])) {
            return std::nullopt;
        }
    }
    return set;
}

class TriangleCutter {
public:
    explicit TriangleCutter(Mesh& mesh) : mesh_(mesh), attribute_count_(attribute_count(mesh)) {}

    void cut_crowded_triangles() {
        const std::vector<std::uint32_t> whole = std::exchange(mesh_.indices, {});
        for (std::size_t first = 0; first < whole.size(); first += 3) {
            const Triangle triangle{whole[first], whole[first + 1], whole[first + 2]};
            if (materials_of(mesh_, triangle)) {
                add_triangle(triangle);
            } else {
                cut(triangle);
            }
        }
    }

private:
    void add_triangle(const Triangle& triangle) {
        mesh_.indices.insert(mesh_.indices.end(), triangle.begin(), triangle.end());
    }

    /// Each vertex's heaviest material, and then the heaviest over all, whatever their order.
    MaterialSet choose_four(std::span<const std::uint32_t> vertices) {
        MaterialSet set;
        for (const std::uint32_t vertex : vertices) {
            tally_.clear();
            tally_.add(mesh_.materials[vertex]);
            const auto entries = tally_.heaviest_first();
            set.add(entries.empty() ? std::uint8_t{0} : entries[0].material);
        }
        tally_.clear();
        for (const std::uint32_t vertex : vertices) {
            tally_.add(mesh_.materials[vertex]);
        }
        for (const MaterialTally::Entry& entry : tally_.heaviest_first()) {
            set.add(entry.material);
        }
        return set;
    }

    /// A vertex among three others, with those of the first one's materials that all sets have.
    std::uint32_t add_vertex(const Triangle& among, const Vec3& shares,
                             std::initializer_list<MaterialSet> sets) {
        const auto blend = [&](const auto& value_of) {
            return value_of(among[0]) * shares.x + value_of(among[1]) * shares.y +
                   value_of(among[2]) * shares.z;
        };
        mesh_.positions.push_back(blend([&](std::size_t i) { return mesh_.positions[i]; }));
        // The first share is over a half, so the sum has a length.
        mesh_.normals.push_back(
            glm::normalize(blend([&](std::size_t i) { return mesh_.normals[i]; })));
        if (!mesh_.colors.empty()) {
            const glm::vec<4, std::uint8_t> color(0.5F + blend([&](std::size_t i) {
                                                      const Color& of = mesh_.colors[i];
                                                      return glm::vec4(of.red, of.green, of.blue,
                                                                       of.alpha);
                                                  }));
            mesh_.colors.push_back({color.x, color.y, color.z, color.w});
        }
        for (std::size_t number = 0; number < attribute_count_; ++number) {
            mesh_.attributes.push_back(blend(
                [&](std::size_t i) { return mesh_.attributes[i * attribute_count_ + number]; }));
        }

        const MaterialBlend own = mesh_.materials[among[0]];
        MaterialSet kept;
        for (std::size_t slot = 0; slot < own.indices.size(); ++slot) {
            const auto has = [&](const MaterialSet& set) { return set.has(own.indices[slot]); };
            if (own.weights[slot] > 0 && std::all_of(sets.begin(), sets.end(), has)) {
                kept.add(own.indices[slot]);
            }
        }
        mesh_.materials.push_back(kept.express(own));
        return static_cast<std::uint32_t>(mesh_.positions.size() - 1);
    }

    /// A quarter of the way along an edge. That is exact in floats, so chunks agree on it.
    std::uint32_t vertex_on_edge(std::uint32_t from, std::uint32_t to, const MaterialSet& set) {
        const auto [entry, is_new] = edge_vertices_.try_emplace({from, to});
        if (is_new) {
            entry->second = add_vertex({from, to, to}, {0.75F, 0.25F, 0}, {set});
        }
        return entry->second;
    }

    void cut(const Triangle& corners) {
        const MaterialSet inner_set = choose_four(corners);
        std::array<MaterialSet, 3> edge_sets;  // Edge i leaves corner i.
        for (std::size_t i = 0; i < 3; ++i) {
            edge_sets[i] = choose_four(std::array{corners[i], corners[(i + 1) % 3]});
        }
        Triangle inner{};
        for (std::size_t i = 0; i < 3; ++i) {
            inner[i] = add_vertex({corners[i], corners[(i + 1) % 3], corners[(i + 2) % 3]},
                                  {0.625F, 0.1875F, 0.1875F},
                                  {inner_set, edge_sets[i], edge_sets[(i + 2) % 3]});
        }
        add_triangle(inner);
        for (std::size_t i = 0; i < 3; ++i) {
            const std::size_t next = (i + 1) % 3;
            std::uint32_t from = corners[i];
            std::uint32_t to = corners[next];
            if (!materials_of(mesh_, std::array{from, to})) {
                from = vertex_on_edge(corners[i], corners[next], edge_sets[i]);
                to = vertex_on_edge(corners[next], corners[i], edge_sets[i]);
                add_triangle({corners[i], from, inner[i]});
                add_triangle({to, corners[next], inner[next]});
            }
            add_triangle({from, to, inner[next]});
            add_triangle({from, inner[next], inner[i]});
        }
    }

    Mesh& mesh_;
    std::size_t attribute_count_;
    MaterialTally tally_;
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> edge_vertices_;
};

/// Gives each triangle a set. Sets grow while they have room, so few are needed.
class SetAssigner {
public:
    explicit SetAssigner(const Mesh& mesh) : mesh_(mesh), last_copy_(mesh.positions.size(), none) {}

    Mesh assign() {
        std::vector<std::uint32_t> indices;
        indices.reserve(mesh_.indices.size());
        for (std::size_t first = 0; first < mesh_.indices.size(); first += 3) {
            const auto corners = std::span(mesh_.indices).subspan(first, 3);
            const std::uint32_t set = set_for(corners);
            for (const std::uint32_t vertex : corners) {
                indices.push_back(copy_for(vertex, set));
            }
        }
        Mesh result = select_vertices(mesh_, sources_);
        result.indices = std::move(indices);
        for (std::size_t i = 0; i < copies_.size(); ++i) {
            result.materials[i] = sets_[copies_[i].set].express(result.materials[i]);
        }
        return result;
    }

private:
    static constexpr std::uint32_t none = ~0U;

    struct Copy {
        std::uint32_t set = 0;
        std::uint32_t earlier = none;  ///< Another copy of the same vertex.
    };

    /// Adds the corners' materials to a set, if all of them fit.
    bool try_set(std::uint32_t number, std::span<const std::uint32_t> corners) {
        MaterialSet grown = sets_[number];
        const auto fits = [&](std::uint32_t vertex) { return grown.add(mesh_.materials[vertex]); };
        if (!std::all_of(corners.begin(), corners.end(), fits)) {
            return false;
        }
        sets_[number] = grown;
        return true;
    }

    /// One that a corner has already saves a copy. Failing that, a recent one may be met again.
    std::uint32_t set_for(std::span<const std::uint32_t> corners) {
        for (const std::uint32_t vertex : corners) {
            if (last_copy_[vertex] != none && try_set(copies_[last_copy_[vertex]].set, corners)) {
                return copies_[last_copy_[vertex]].set;
            }
        }
        const auto count = static_cast<std::uint32_t>(sets_.size());
        for (std::uint32_t number = count - std::min(count, 16U); number < count; ++number) {
            if (try_set(number, corners)) {
                return number;
            }
        }
        const std::optional<MaterialSet> own = materials_of(mesh_, corners);
        KARST_ASSERT(own.has_value());
        sets_.push_back(*own);
        return count;
    }

    std::uint32_t copy_for(std::uint32_t vertex, std::uint32_t set) {
        for (std::uint32_t copy = last_copy_[vertex]; copy != none; copy = copies_[copy].earlier) {
            if (copies_[copy].set == set) {
                return copy;
            }
        }
        copies_.push_back({set, last_copy_[vertex]});
        sources_.push_back(vertex);
        last_copy_[vertex] = static_cast<std::uint32_t>(copies_.size() - 1);
        return last_copy_[vertex];
    }

    const Mesh& mesh_;
    std::vector<MaterialSet> sets_;
    std::vector<std::uint32_t> last_copy_;  ///< By vertex.
    std::vector<Copy> copies_;
    std::vector<std::uint32_t> sources_;  ///< By copy.
};

}  // namespace
}  // namespace mesher

Result<Mesh> with_triangle_materials(Mesh mesh) {
    return public_call([&]() -> Result<Mesh> {
        KARST_TRY(mesher::check_arrays(mesh));
        if (mesh.materials.empty()) {
            return std::move(mesh);
        }
        KARST_TRY(mesher::check_not_blocky(mesh));
        // Most chunks have four materials at most, and one set serves them whole.
        mesher::MaterialSet all;
        const auto fits = [&](const MaterialBlend& blend) { return all.add(blend); };
        if (std::all_of(mesh.materials.begin(), mesh.materials.end(), fits)) {
            for (MaterialBlend& blend : mesh.materials) {
                blend = all.express(blend);
            }
            return std::move(mesh);
        }
        mesher::TriangleCutter(mesh).cut_crowded_triangles();
        return mesher::SetAssigner(mesh).assign();
    });
}

}  // namespace karst
