// For each triangle of a mesh that is being simplified, the removed vertices that lie over it.
#pragma once

#include <cstring>
#include <vector>

#include "core/src/assert.hpp"
#include "mesher/src/simplify/fan_kernels.hpp"
#include "mesher/src/simplify/half_edges.hpp"

namespace karst::mesher {

/// The lists lie end to end in one store. A list that is replaced stays there, unused.
class PointLists {
public:
    /// `vertices` must stay where they are.
    void start(std::span<const GridVertex> vertices, std::size_t triangle_count) {
        vertices_ = vertices.data();
        lists_.assign(triangle_count + 1, {});
        stored_ = 0;
        // The stars of a batch share no point, so together they have each vertex once at most.
        const std::size_t room = vertices.size() + (StarBatch::capacity + 1) * padding;
        store_.resize(std::max(store_.size(), room));
        points_.resize(room);
        homes_.resize(room);
        insides_.resize(room);
    }

    /// Ends the life of what collect() has returned.
    void start_batch() { collected_ = 0; }

    /// A star's centre, and the points of its spokes' triangles.
    [[nodiscard]] PointBatch collect(std::uint32_t center, std::span<const HalfEdges::Id> spokes) {
        const std::size_t first = collected_;
        std::int32_t* const start = &points_[first];
        std::int32_t* out = start;
        *out++ = static_cast<std::int32_t>(center);
        for (const HalfEdges::Id spoke : spokes) {
            const List list = lists_[HalfEdges::triangle_of(spoke)];
            // Most lists are short, and one fixed move is faster than a loop.
            std::memcpy(out, &store_[list.first], padding * sizeof *out);
            if (list.count > padding) {
                std::copy_n(&store_[list.first], list.count, out);
            }
            out += list.count;
        }
        std::fill_n(out, padding, 0);
        const auto count = static_cast<std::size_t>(out - start);
        collected_ += count + padding;
        return {vertices_, start, count, &homes_[first], &insides_[first]};
    }

    /// Makes the points whose home is i the list of the triangle of `spokes[i]`.
    void share_out(const PointBatch& points, std::span<const HalfEdges::Id> spokes,
                   const FanKernels& kernels) {
        const std::size_t end = stored_ + points.count;
        if (store_.size() < end + padding) {
            store_.resize(2 * (end + padding));
        }
        std::array<std::uint32_t, StarBatch::max_ring> counts;
        kernels.sort_points(points, std::span(counts).first(spokes.size()), &store_[stored_]);
        for (std::size_t home = 0; home < spokes.size(); ++home) {
            lists_[HalfEdges::triangle_of(spokes[home])] = {stored_, counts[home]};
            stored_ += counts[home];
        }
        KARST_ASSERT(stored_ == end);  // Each point has one home.
    }

private:
    static constexpr std::size_t padding = PointBatch::padding;

    struct List {
        std::uint32_t first = 0;
        std::uint32_t count = 0;
    };

    const GridVertex* vertices_ = nullptr;
    std::vector<List> lists_;  ///< By triangle.
    std::vector<std::int32_t> store_;
    std::uint32_t stored_ = 0;

    // The arrays of this batch's PointBatches.
    std::vector<std::int32_t> points_;
    std::vector<std::int32_t> homes_;
    std::vector<float> insides_;
    std::size_t collected_ = 0;
};

}  // namespace karst::mesher
