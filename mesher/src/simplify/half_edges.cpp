#include "mesher/src/simplify/half_edges.hpp"

namespace karst::mesher {

bool HalfEdges::build(std::span<const std::uint32_t> indices, std::size_t vertex_count) {
    // Chain together the half-edges that leave each vertex.
    edges_.resize(4 * (indices.size() / 3 + 1));
    earlier_.resize(edges_.size());
    leaving_.assign(vertex_count, open);
    bool is_sound = true;
    Id first = 4;
    for (std::size_t i = 0; i < indices.size(); i += 3, first += 4) {
        for (Id corner = 0; corner < 3; ++corner) {
            const std::uint32_t from = indices[i + corner];
            const std::uint32_t to = indices[i + (corner + 1) % 3];
            is_sound &= from != to;
            edges_[first + corner] = {to};
            earlier_[first + corner] = leaving_[from];
            leaving_[from] = first + corner;
        }
        edges_[first + 3] = {};
    }

    // At each vertex, note where its half-edges go. Then each that arrives finds its twin.
    surrounded_.resize(vertex_count);
    neighbours_.assign(vertex_count, {~0U});
    for (std::uint32_t vertex = 0; vertex < vertex_count; ++vertex) {
        for (Id edge = leaving_[vertex]; edge != open; edge = earlier_[edge]) {
            is_sound &= neighbours_[tip(edge)].of_vertex != vertex;
            neighbours_[tip(edge)] = {vertex, edge};
        }
        bool is_closed = leaving_[vertex] != open;
        for (Id edge = leaving_[vertex]; edge != open; edge = earlier_[edge]) {
            const Neighbour& from = neighbours_[tip(next(edge))];
            is_closed &= from.of_vertex == vertex;
            edges_[previous(edge)].twin = from.of_vertex == vertex ? from.edge : open;
        }
        surrounded_[vertex] = is_closed ? 1 : 0;
    }
    return is_sound;
}

void HalfEdges::write_indices(std::vector<std::uint32_t>& indices) const {
    indices.resize(edges_.size() / 4 * 3);
    std::size_t count = 0;
    for (Id first = 4; first < edges_.size(); first += 4) {
        // Writing each and keeping some is faster than a branch that cannot be predicted.
        indices[count] = tip(first + 2);
        indices[count + 1] = tip(first);
        indices[count + 2] = tip(first + 1);
        count += tip(first + 3) == removed ? 0 : 3;
    }
    indices.resize(count);
}

}  // namespace karst::mesher
