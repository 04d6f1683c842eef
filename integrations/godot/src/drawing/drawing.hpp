// All of a terrain's chunks in the RenderingServer, and the fades between them.
#pragma once

#include <deque>
#include <unordered_map>
#include <unordered_set>

#include "integrations/godot/src/deadline.hpp"
#include "integrations/godot/src/drawing/drawn_chunk.hpp"
#include "karst/terrain/update.hpp"

namespace karst::godot {

/// Finer chunks would gain little from a detail texture.
inline constexpr int first_detailed_lod = 1;

class Drawing {
public:
    Drawing() = default;
    Drawing(const Drawing&) = delete;
    Drawing& operator=(const Drawing&) = delete;

    void set_appearance(const Variant& description);
    void set_parameter(std::size_t look, const Variant& name, const Variant& value);
    void set_placement(const Placement& placement);

    /// Moves the fades on. Call it first in each frame.
    void advance(double seconds);

    void upload(const ChunkMesh& chunk);
    void apply(const ChunkSwitch& change);
    void add_detail(const ChunkDetail& detail);

    /// Frees hidden chunks: a few, and more while there is time.
    void free_hidden(const Deadline& deadline);
    void clear();

    /// No fade runs, and nothing waits to be freed.
    [[nodiscard]] bool is_at_rest() const { return fading_.empty() && hidden_.empty(); }
    [[nodiscard]] std::size_t shown_instances() const { return shown_instances_; }

private:
    static constexpr double long_ago = -1e9;

    struct Entry {
        std::unique_ptr<DrawnChunk> chunk;
        std::optional<double> shown_at;
        std::optional<double> hidden_at;
        double detailed_at = long_ago;
    };

    [[nodiscard]] bool should_fade(const ChunkSwitch& change) const;
    void lend_details(const ChunkSwitch& change);
    void finish_fades();
    /// Brings a chunk's fades up to now. Returns whether they go on.
    bool update_fades(ChunkId id);

    const Variant server_ = Variant::singleton("RenderingServer"_name);
    Appearance appearance_;
    Placement placement_;
    double now_ = 0;
    std::unordered_map<ChunkId, Entry> entries_;
    std::unordered_set<ChunkId> fading_;
    std::deque<std::unique_ptr<DrawnChunk>> hidden_;  ///< Waiting to be freed.
    std::size_t shown_instances_ = 0;
};

}  // namespace karst::godot
