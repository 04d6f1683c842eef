#include "generators/src/passes/neighbourhood.hpp"

namespace karst::generators {
namespace {

using graph::PassQuery;
using Kind = PassQuery::Kind;

double volume_of(const VoxelRange& range) {
    const Vec3d size(range.size());
    return size.x * size.y * size.z;
}

VoxelRange cells_of(const PassQuery& query, int lod) {
    return {in_cells(query.min, lod), in_cells(query.max, lod)};
}

}  // namespace

Vec3i in_cells(const Vec3i& offset, int lod) {
    return glm::sign(offset) * ((glm::abs(offset) + ((1 << lod) - 1)) >> lod);
}

VoxelRange reach_of(const graph::Program& program) {
    VoxelRange reach{Vec3i(0), Vec3i(0)};
    for (const graph::Instruction& instruction : program.tape().instructions) {
        if (instruction.op == graph::Op::native) {
            if (const auto& query = std::get<graph::Native>(instruction.resource->data).query) {
                reach = reach | VoxelRange{query->min, query->max};
            }
        }
    }
    return reach;
}

BlockRequest with_reach(const BlockRequest& block, const VoxelRange& reach) {
    return part_of(block, {in_cells(reach.first, block.lod),
                           block.size - 1 + in_cells(reach.last, block.lod)});
}

Interval bound_query(const PassQuery& query, const Interval& ids) {
    const bool is_absent = !ids.contains(static_cast<float>(query.tile));
    const bool is_everywhere = !is_absent && ids.min == ids.max;
    if (query.kind == Kind::count) {
        const auto all = static_cast<float>(volume_of({query.min, query.max}));
        return {is_everywhere ? all : 0, is_absent ? 0 : all};
    }
    const auto none = static_cast<float>(query.max.x + 1);
    return query.kind == Kind::tile ? ids
                                    : Interval{is_absent ? none : 1, is_everywhere ? 1 : none};
}

Neighbourhood::Neighbourhood(const Cells& cells) : cells_(cells) {
    std::int32_t least = cells.ids[0];
    std::int32_t most = least;
    for (const std::int32_t id : cells.ids.array()) {
        least = std::min(least, id);
        most = std::max(most, id);
    }
    ids_ = {static_cast<float>(least), static_cast<float>(most)};
}

inline Vec3i Neighbourhood::cell_at(const Vec3& position) const {
    return (Vec3i(position) - cells_.block.origin) >> cells_.block.lod;
}

/// Entry x,y,z counts the cells below that corner. Sums wrap round, and their differences are
/// right.
const Neighbourhood::Sums& Neighbourhood::sums_of(int id) {
    const auto [entry, is_new] = sums_.try_emplace(id);
    Sums& sums = entry->second;
    if (!is_new) {
        return sums;
    }
    const Vec3i size = cells_.block.size;
    const std::size_t row = size.x + 1;
    const std::size_t layer = row * (size.z + 1);
    sums.resize(layer * (size.y + 1));
    for (const Vec3i& start : VoxelRange::of_size(size).rows()) {
        std::uint32_t* const out = &sums[(start.y + 1) * layer + (start.z + 1) * row + 1];
        const std::size_t first = cells_.index(start);
        std::uint32_t in_row = 0;
        for (int x = 0; x < size.x; ++x) {
            in_row += cells_.ids[first + x] == id ? 1 : 0;
            out[x] = in_row + (out - row)[x] + (out - layer)[x] - (out - layer - row)[x];
        }
    }
    return sums;
}

inline std::uint32_t Neighbourhood::count(const Sums& sums, const VoxelRange& range) const {
    const std::size_t row = cells_.block.size.x + 1;
    const std::size_t layer = row * (cells_.block.size.z + 1);
    const auto in_rows = [&](int y, int z) {
        const std::uint32_t* const start = &sums[y * layer + z * row];
        return start[range.last.x + 1] - start[range.first.x];
    };
    const auto in_layers = [&](int y) {
        return in_rows(y, range.last.z + 1) - in_rows(y, range.first.z);
    };
    return in_layers(range.last.y + 1) - in_layers(range.first.y);
}

/// The chessboard distance transform: one sweep from the first cell, and one back from the last.
const Neighbourhood::Steps& Neighbourhood::steps_to(int id) {
    const auto [entry, is_new] = steps_.try_emplace(id);
    Steps& steps = entry->second;
    if (!is_new) {
        return steps;
    }
    constexpr std::uint16_t unreached = 30000;
    const Vec3i size = cells_.block.size;
    steps.resize(cells_.index({0, size.y, 0}));
    for (std::size_t i = 0; i < steps.size(); ++i) {
        steps[i] = cells_.ids[i] == id ? 0 : unreached;
    }
    Steps earlier(size.x + 2, unreached);  // The least of the rows beside this one that are done.
    for (int sweep = 0; sweep < 2; ++sweep, std::reverse(steps.begin(), steps.end())) {
        for (const Vec3i& start : VoxelRange::of_size(size).rows()) {
            std::fill(earlier.begin(), earlier.end(), unreached);
            for (const Vec3i& step : {Vec3i(0, 0, -1), {0, -1, -1}, {0, -1, 0}, {0, -1, 1}}) {
                if (const Vec3i other = start + step;
                    other.y >= 0 && other.z >= 0 && other.z < size.z) {
                    std::transform(&earlier[1], &earlier[1 + size.x], &steps[cells_.index(other)],
                                   &earlier[1],
                                   [](std::uint16_t a, std::uint16_t b) { return std::min(a, b); });
                }
            }
            std::uint16_t* const row = &steps[cells_.index(start)];
            int last = unreached;
            for (int x = 0; x < size.x; ++x) {
                const int beside = std::min({earlier[x], earlier[x + 1], earlier[x + 2]});
                last = std::min(std::min<int>(row[x], beside + 1), last + 1);
                row[x] = static_cast<std::uint16_t>(last);
            }
        }
    }
    return steps;
}

/// A cell does not count itself, so one that has the id searches the sums for a second.
int Neighbourhood::steps_to_another(const Sums& sums, const Vec3i& cell,
                                    const Vec3i& farthest) const {
    int low = 1;
    int high = farthest.x + 1;
    for (int middle = 1; low < high; middle = (low + high) / 2) {
        const Vec3i reach = glm::min(farthest, middle);
        if (count(sums, {cell - reach, cell + reach}) > 1) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return high;
}

void Neighbourhood::answer(const PassQuery& query, const graph::OperandArrays& positions,
                           std::span<float> out) {
    if (const Interval known = bound_query(query, ids_); known.min == known.max) {
        std::fill(out.begin(), out.end(), known.min);
        return;
    }
    const VoxelRange around = cells_of(query, cells_.block.lod);
    const auto for_each_cell = [&](const auto& value_at) {
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] = static_cast<float>(
                value_at(cell_at({positions[0][i], positions[1][i], positions[2][i]})));
        }
    };
    if (query.kind == Kind::tile) {
        for_each_cell(
            [&](const Vec3i& cell) { return cells_.ids[cells_.index(cell + around.first)]; });
        return;
    }
    const Sums& sums = sums_of(query.tile);
    if (query.kind == Kind::count) {
        const double scale = volume_of({query.min, query.max}) / volume_of(around);
        for_each_cell([&](const Vec3i& cell) {
            return static_cast<std::int64_t>(count(sums, around.moved(cell)) * scale + 0.25);
        });
        return;
    }
    const Steps& steps = steps_to(query.tile);
    for_each_cell([&](const Vec3i& cell) {
        const int own = steps[cells_.index(cell)];
        const int found = own > 0 ? own : steps_to_another(sums, cell, around.last);
        return found > around.last.x ? query.max.x + 1 : ((found - 1) << cells_.block.lod) + 1;
    });
}

Interval Neighbourhood::bound(const PassQuery& query, const graph::OperandRanges& positions) {
    const Interval anywhere = bound_query(query, ids_);
    const VoxelRange around = cells_of(query, cells_.block.lod);
    const VoxelRange seen{
        cell_at({positions[0].min, positions[1].min, positions[2].min}) + around.first,
        cell_at({positions[0].max, positions[1].max, positions[2].max}) + around.last};
    constexpr double most_to_scan = 64;
    if (anywhere.min == anywhere.max ||
        (query.kind == Kind::tile && volume_of(seen) > most_to_scan)) {
        return anywhere;
    }
    if (query.kind == Kind::tile) {
        Interval ids = Interval::empty();
        for (const Vec3i& cell : seen) {
            const auto id = static_cast<float>(cells_.ids[cells_.index(cell)]);
            ids = ids.joined({id, id});
        }
        return ids;
    }
    const std::uint32_t found = count(sums_of(query.tile), seen);
    const auto tile = static_cast<float>(query.tile);
    return found == 0                 ? bound_query(query, Interval::empty())
           : found == volume_of(seen) ? bound_query(query, {tile, tile})
                                      : anywhere;
}

}  // namespace karst::generators
