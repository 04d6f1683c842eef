// How fine the terrain is at each place.
#pragma once

#include <span>

#include "karst/core/chunk_key.hpp"
#include "karst/core/result.hpp"
#include "karst/mesher/seams.hpp"
#include "karst/streaming/viewer.hpp"

namespace karst::streaming {

[[nodiscard]] Result<void> check(const LodSettings& settings);

/// Also refuses a viewer that would need millions of chunks with these settings.
[[nodiscard]] Result<void> check(const Viewer& viewer, const LodSettings& settings,
                                 Precision precision = Precision::floats);

/// Pure geometry: it needs no tree, so a chunk's seams are known without looking at its
/// neighbours. Whenever a chunk splits, so does every coarser one that touches it; hence chunks
/// that touch differ by at most one LOD.
class LodRule {
public:
    explicit LodRule(const LodSettings& settings) : settings_(settings) {}

    /// Whether a chunk gives way to its eight children.
    [[nodiscard]] bool splits(const ChunkKey& key, std::span<const Viewer> viewers) const;

    /// The sides of a chunk that does not split, beyond which one does.
    [[nodiscard]] Seams seams(const ChunkKey& key, std::span<const Viewer> viewers) const;

    [[nodiscard]] bool sees(const Viewer& viewer, const ChunkKey& key) const;

    /// False if the viewer makes no difference to this chunk or to any inside it.
    [[nodiscard]] bool matters_to(const Viewer& viewer, const ChunkKey& key) const;

private:
    [[nodiscard]] bool splits_any(const Viewer& viewer, Box chunks, int lod) const;
    [[nodiscard]] Box neighbourhood(const ChunkKey& key) const;

    LodSettings settings_;
};

}  // namespace karst::streaming
