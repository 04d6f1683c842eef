// What each type of block looks like.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "karst/core/box.hpp"
#include "karst/core/mesh.hpp"
#include "karst/core/result.hpp"

namespace karst {

namespace mesher {
struct BlockTable;
}

enum class Opacity : std::uint8_t {
    opaque,
    cutout,       ///< Has holes, like leaves. It hides nothing.
    transparent,  ///< Like water or glass. It hides only the faces of its own type.
};

/// A block fills the cube from its voxel's position to one more on each axis. Models are in that
/// cube's units, from 0 to 1.
struct BlockDefinition {
    std::string name;
    std::uint16_t id = 1;  ///< Not 0, which is air.
    /// Names, for the sides -x, +x, -y, +y, -z and +z. A mesh model has the first all over.
    std::array<std::string, 6> textures;
    Opacity opacity = Opacity::opaque;
    std::string material;  ///< Blocks with the same name and opacity share a mesh's surface.

    /// A whole cube; boxes; or positions, indices and, for their u and v, block_vertices.
    std::variant<std::monostate, std::vector<Box>, Mesh> model;
    Vec3i rotation{0};  ///< Quarter turns about x, then y, then z.
    /// Before the rotation. By default the cube or the boxes, and none for a mesh.
    std::optional<std::vector<Box>> collision;
    /// For a model that covers wide areas, like a slab or shallow water. Faces where two such
    /// blocks meet exactly are left out, and a box's faces are merged along x. A transparent model
    /// always joins.
    bool joins = false;
};

struct BlockMaterial {
    std::string name;
    Opacity opacity = Opacity::opaque;

    friend bool operator==(const BlockMaterial&, const BlockMaterial&) = default;
};

/// Immutable. A type that it does not have is drawn as a cube with the texture "missing".
class BlockLibrary {
public:
    using Pointer = std::shared_ptr<const BlockLibrary>;

    [[nodiscard]] static Result<Pointer> create(std::vector<BlockDefinition> blocks);

    /// Every type is an opaque cube, whose texture number is the type itself.
    [[nodiscard]] static Pointer plain();

    [[nodiscard]] std::span<const BlockDefinition> blocks() const { return blocks_; }
    /// Null if there is none.
    [[nodiscard]] const BlockDefinition* find(std::string_view name) const;

    /// The names behind BlockVertex::texture and MeshSurface::material.
    [[nodiscard]] std::span<const std::string> textures() const { return textures_; }
    [[nodiscard]] std::span<const BlockMaterial> materials() const { return materials_; }

    /// After the rotation.
    [[nodiscard]] std::span<const Box> collision_of(std::uint16_t type) const;

    /// Whether all the types in a range hide what is behind them.
    [[nodiscard]] bool are_opaque_cubes(std::uint16_t first, std::uint16_t last) const;

    /// A library whose models are this one's collision boxes.
    [[nodiscard]] Pointer for_collision() const;

    /// For the mesher.
    [[nodiscard]] const mesher::BlockTable& table() const { return *table_; }

private:
    BlockLibrary() = default;

    std::vector<BlockDefinition> blocks_;
    std::vector<std::string> textures_;
    std::vector<BlockMaterial> materials_;
    std::shared_ptr<const mesher::BlockTable> table_;
};

}  // namespace karst
