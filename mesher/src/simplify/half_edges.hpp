// Which triangles of a mesh touch, in a form that is cheap to walk and to change.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace karst::mesher {

/// A half-edge is one side of a triangle, and runs anticlockwise. Those of triangle t have the
/// numbers 4t, 4t + 1 and 4t + 2. Triangle 0 is not real: its first is the twin of every open edge.
class HalfEdges {
public:
    using Id = std::uint32_t;
    static constexpr Id open = 0;

    /// In the same triangle. Compilers turn a condition here into a branch, which is far slower.
    [[nodiscard]] static Id next(Id edge) { return edge + next_steps[edge % 4]; }
    [[nodiscard]] static Id previous(Id edge) { return edge + previous_steps[edge % 4]; }
    [[nodiscard]] static std::uint32_t triangle_of(Id edge) { return edge / 4; }

    /// False if a triangle repeats a vertex, or two run along an edge in the same direction.
    [[nodiscard]] bool build(std::span<const std::uint32_t> indices, std::size_t vertex_count);

    /// Takes the triangles of another, without its working memory.
    void copy(const HalfEdges& other) {
        edges_ = other.edges_;
        vertices_ = other.vertices_;
    }

    /// The vertex that it points to.
    [[nodiscard]] std::uint32_t tip(Id edge) const { return edges_[edge].tip; }
    /// The next that starts at the same vertex, anticlockwise.
    [[nodiscard]] Id turn(Id edge) const { return edges_[edge].turn; }
    /// The one that runs the other way.
    [[nodiscard]] Id twin(Id edge) const { return turn(next(edge)); }
    /// One that starts at a vertex.
    [[nodiscard]] Id leaving(std::uint32_t vertex) const { return vertices_[vertex].leaving; }
    /// How many triangles a vertex has.
    [[nodiscard]] std::uint32_t valence(std::uint32_t vertex) const {
        return vertices_[vertex].valence;
    }

    /// Whether none of its edges is open. Collapses do not change that.
    [[nodiscard]] bool is_surrounded(std::uint32_t vertex) const {
        return surrounded_[vertex] != 0;
    }

    /// Visits the half-edges that start where `first` does, until `visit` returns true. At an open
    /// edge it goes back, and on the other way round.
    template <class Visit>
    bool any_around(Id first, const Visit& visit) const {
        Id edge = first;
        do {
            if (visit(edge)) {
                return true;
            }
            edge = turn(edge);
        } while (edge != first && edge != open);
        for (Id back = edge == open ? twin(first) : open; back != open; back = twin(next(back))) {
            if (visit(next(back))) {
                return true;
            }
        }
        return false;
    }

    /// Merges a surrounded vertex into the tip of the first of its spokes, which are all the
    /// half-edges that leave it, anticlockwise. The triangles of the first and the last go.
    void collapse(std::span<const Id> spokes) {
        const Id first = spokes.front();
        const Id second = spokes[1];
        const Id last_kept = spokes[spokes.size() - 2];
        const std::uint32_t target = tip(first);
        for (const Id spoke : spokes.subspan(1, spokes.size() - 2)) {
            edges_[previous(spoke)].tip = target;
        }
        join(second, twin(next(first)));
        join(previous(last_kept), twin(next(spokes.back())));
        const auto gained = static_cast<std::uint32_t>(spokes.size()) - 2;
        vertices_[target] = {second, valence(target) + gained - 2};
        vertices_[tip(second)] = {next(second), valence(tip(second)) - 1};
        vertices_[tip(spokes.back())] = {previous(last_kept), valence(tip(spokes.back())) - 1};
        edges_[first | 3U].tip = removed;
        edges_[spokes.back() | 3U].tip = removed;
    }

    /// Three for each triangle that is left, in their first order.
    void write_indices(std::vector<std::uint32_t>& indices) const;

private:
    static constexpr std::array<int, 4> next_steps{1, 1, -2, 0};
    static constexpr std::array<int, 4> previous_steps{2, -1, -1, 0};
    /// In the tip of a triangle's spare fourth half-edge.
    static constexpr std::uint32_t removed = 1;

    struct Edge {
        std::uint32_t tip = 0;
        Id turn = open;
    };

    struct Vertex {
        Id leaving = open;
        std::uint32_t valence = 0;
    };

    /// Makes them twins.
    void join(Id edge, Id other) {
        edges_[next(edge)].turn = other;
        edges_[next(other)].turn = edge;
    }

    std::vector<Edge> edges_;
    std::vector<Vertex> vertices_;
    std::vector<std::uint8_t> surrounded_;

    // For build().
    struct Neighbour {
        std::uint32_t of_vertex = 0;
        Id edge = open;  ///< From that vertex to this one.
    };
    std::vector<Neighbour> neighbours_;
};

}  // namespace karst::mesher
