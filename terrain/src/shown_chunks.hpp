// What the host shows.
#pragma once

#include <unordered_map>

#include "terrain/src/delivery.hpp"

namespace karst::terrain {

class ShownChunks {
public:
    /// What a delivery takes away from the host. It leaves out the chunks that hold nothing.
    struct Removal {
        std::vector<ChunkKey> keys;
        std::vector<ChunkId> ids;
    };

    /// Takes the memory that apply() needs. It changes nothing that can be seen.
    [[nodiscard]] Removal prepare(const Delivery& delivery);

    void apply(const Delivery& delivery) noexcept;

    /// Whether the chunks fill the box, each at least as fine as the viewers call for. With
    /// `only_in_range`, what no viewer reaches counts as filled.
    [[nodiscard]] bool cover(const Box& box, const LodSettings& settings,
                             std::span<const Viewer> viewers, bool only_in_range) const;

    [[nodiscard]] bool shows(const ChunkKey& key, ChunkId id) const;

    [[nodiscard]] std::size_t mesh_count() const { return mesh_count_; }
    [[nodiscard]] std::size_t triangle_count() const { return triangle_count_; }
    [[nodiscard]] std::size_t byte_count() const { return byte_count_; }

private:
    struct Entry {
        ChunkSummary summary;
        bool vacant = false;
    };

    /// Null if the chunk is not shown.
    [[nodiscard]] const Entry* find(const ChunkKey& key) const;
    void hide(std::optional<Entry>& entry) noexcept;

    /// An empty entry is room that prepare() has made.
    std::unordered_map<ChunkKey, std::optional<Entry>> chunks_;
    int coarsest_lod_ = 0;  ///< Of all that were ever shown.
    std::size_t mesh_count_ = 0;
    std::size_t triangle_count_ = 0;
    std::size_t byte_count_ = 0;
};

}  // namespace karst::terrain
