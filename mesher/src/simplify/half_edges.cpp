#include "mesher/src/simplify/half_edges.hpp"

namespace karst::mesher {

bool HalfEdges::build(std::span<const std::uint32_t> indices, std::size_t vertex_count) {
    // Chain together the half-edges that leave each vertex.
    edges_.resize(4 * (indices.size() / 3 + 1));
    corners_.resize(edges_.size());
    vertices_.assign(vertex_count, {});
    Edge* const edges = edges_.data();
    Corner* const corners = corners_.data();
    Vertex* const vertices = vertices_.data();
    const auto add = [=](Id edge, std::uint32_t from, std::uint32_t to, std::uint32_t opposite) {
        edges[edge].tip = to;
        corners[edge] = {vertices[from].leaving, opposite};
        vertices[from].leaving = edge;
    };
    Id first = 4;
    for (std::size_t i = 0; i < indices.size(); i += 3, first += 4) {
        const std::uint32_t a = indices[i];
        const std::uint32_t b = indices[i + 1];
        const std::uint32_t c = indices[i + 2];
        add(first, a, b, c);
        add(first + 1, b, c, a);
        add(first + 2, c, a, b);
        edges[first + 3] = {};
    }

    // At each vertex, note where its half-edges go. Each turns into the one to its third vertex.
    surrounded_.resize(vertex_count);
    neighbours_.assign(vertex_count, {~0U});
    Neighbour* const neighbours = neighbours_.data();
    for (std::uint32_t vertex = 0; vertex < vertex_count; ++vertex) {
        std::uint32_t count = 0;
        for (Id edge = vertices[vertex].leaving; edge != open; edge = corners[edge].earlier) {
            Neighbour& neighbour = neighbours[edges[edge].tip];
            if (neighbour.of_vertex == vertex) {
                return false;
            }
            neighbour = {vertex, edge};
            ++count;
        }
        bool is_closed = true;
        for (Id edge = vertices[vertex].leaving; edge != open; edge = corners[edge].earlier) {
            const Neighbour neighbour = neighbours[corners[edge].opposite];
            edges[edge].turn = neighbour.edge;
            if (neighbour.of_vertex != vertex) {
                edges[edge].turn = open;
                is_closed = false;
            }
        }
        if (neighbours[vertex].of_vertex == vertex) {
            return false;
        }
        vertices[vertex].valence = count;
        surrounded_[vertex] = is_closed ? 1 : 0;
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
