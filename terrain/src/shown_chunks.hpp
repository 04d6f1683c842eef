// What the host has been given.
#pragma once

#include <unordered_map>

#include "karst/terrain/update.hpp"
#include "terrain/src/delivery.hpp"

namespace karst::terrain {

class ShownChunks {
public:
    /// Records a delivery. Returns the part that the host sees, which may be nothing.
    [[nodiscard]] ChangeGroup apply(Delivery delivery);

    /// Whether the chunks fill the box, each at least as fine as the viewers call for. With
    /// `only_in_range`, what no viewer reaches counts as filled.
    [[nodiscard]] bool cover(const Box& box, const LodSettings& settings,
                             std::span<const Viewer> viewers, bool only_in_range) const;

    [[nodiscard]] std::size_t mesh_count() const { return mesh_count_; }
    [[nodiscard]] std::size_t triangle_count() const { return triangle_count_; }

private:
    struct Entry {
        std::size_t triangles = 0;
        bool vacant = false;
        bool is_shown = false;
    };

    std::unordered_map<ChunkKey, Entry> chunks_;
    int coarsest_lod_ = 0;  ///< Of all that were ever shown.
    std::size_t mesh_count_ = 0;
    std::size_t triangle_count_ = 0;
};

}  // namespace karst::terrain
