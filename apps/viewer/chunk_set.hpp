// The chunks that a terrain has handed over, from their upload to the end of their fade.
//
// A chunk remembers when it was shown and when it was hidden. From that, shaders/fade.glsl lets
// each pixel show the terrain of a slightly different moment.
#pragma once

#include <memory>
#include <unordered_map>

#include "viewer/gpu_chunk.hpp"

namespace karst::viewer {

constexpr double fade_seconds = 0.4;

class ChunkSet {
public:
    struct Entry {
        Entry(const ChunkMesh& mesh, const Palette& palette) : chunk(mesh, palette) {}

        GpuChunk chunk;
        /// Its own, or until that comes, the one of the chunk that it replaced.
        std::shared_ptr<const GpuDetail> detail;
        std::optional<double> shown_at;
        std::optional<double> hidden_at;
        double detailed_at = 0;
    };

    /// Times are in seconds, from any start. It frees the chunks that have faded out by then.
    void advance_to(double now);

    void upload(const ChunkMesh& chunk, const Palette& palette);
    /// Returns the bounds of each chunk that came or went.
    [[nodiscard]] std::vector<Box> apply(const ChunkSwitch& change);
    void add_detail(const ChunkDetail& detail);

    /// Those that are shown or fading out, the nearest first.
    [[nodiscard]] std::vector<const Entry*> visible(const Vec3d& eye) const;

    // The uniforms of these names.
    [[nodiscard]] glm::vec2 fade_ages(const Entry& entry) const;
    [[nodiscard]] float detail_strength(const Entry& entry) const;

    [[nodiscard]] bool is_fading() const { return now_ < fades_end_at_; }

private:
    [[nodiscard]] float age_of(double moment) const;
    void lend_details(const ChunkSwitch& change);
    void finish_fades();

    std::unordered_map<ChunkId, Entry> entries_;
    double now_ = 0;
    double fades_end_at_ = 0;
};

}  // namespace karst::viewer
