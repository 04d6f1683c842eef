#include "mesher/src/simplify/half_edges.hpp"

#include <utility>

namespace karst::mesher {

bool HalfEdges::build(std::span<const std::uint32_t> indices, std::size_t vertex_count) {
    // Chain together the half-edges that leave each vertex. For now, `turn` links them in any
    // order.
    edges_.resize(4 * (indices.size() / 3 + 1));
    vertices_.assign(vertex_count, {});
    Edge* const edges = edges_.data();
    Vertex* const vertices = vertices_.data();
    const auto add = [=](Id edge, std::uint32_t from, std::uint32_t to) {
        edges[edge] = {to, vertices[from].leaving};
        vertices[from] = {edge, vertices[from].valence + 1};
    };
    Id first = 4;
    for (std::size_t i = 0; i < indices.size(); i += 3, first += 4) {
        const std::uint32_t a = indices[i];
        const std::uint32_t b = indices[i + 1];
        const std::uint32_t c = indices[i + 2];
        add(first, a, b);
        add(first + 1, b, c);
        add(first + 2, c, a);
        edges[first + 3] = {};
    }

    // At each vertex, note where its half-edges go. Each turns into the one to its third vertex.
    surrounded_.assign(vertex_count, 1);
    neighbours_.assign(vertex_count, {~0U});
    Neighbour* const neighbours = neighbours_.data();
    for (std::uint32_t vertex = 0; vertex < vertex_count; ++vertex) {
        const Vertex own = vertices[vertex];
        Id edge = own.leaving;
        for (std::uint32_t i = 0; i < own.valence; ++i) {
            Neighbour& neighbour = neighbours[edges[edge].tip];
            if (neighbour.of_vertex == vertex) {
                return false;
            }
            neighbour = {vertex, edge};
            edge = edges[edge].turn;
        }
        if (neighbours[vertex].of_vertex == vertex) {
            return false;
        }
        edge = own.leaving;
        for (std::uint32_t i = 0; i < own.valence; ++i) {
            Neighbour third = neighbours[edges[next(edge)].tip];
            if (third.of_vertex != vertex) {
                third.edge = open;
                surrounded_[vertex] = 0;
            }
            edge = std::exchange(edges[edge].turn, third.edge);
        }
    }
    return true;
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
