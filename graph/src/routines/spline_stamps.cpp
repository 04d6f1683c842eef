#include "graph/src/routines/spline_stamps.hpp"

#include <algorithm>
#include <glm/common.hpp>

#include "core/src/scratch.hpp"
#include "graph/src/points/point.hpp"
#include "graph/src/routines/lanes.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst::graph {
namespace {

using Pieces = std::span<const SplineSet::Piece* const>;

/// Calls `visit` with the pieces of one spline after another.
template <class Visit>
void for_each_spline(Pieces pieces, const Visit& visit) {
    while (!pieces.empty()) {
        std::size_t count = 1;
        while (count < pieces.size() && pieces[count]->spline == pieces[0]->spline) {
            ++count;
        }
        visit(pieces.first(count));
        pieces = pieces.subspan(count);
    }
}

struct SplineHit {
    std::uint32_t spline = 0;
    std::uint32_t lane = 0;
    SplineFoot foot;
};

/// The attributes of the feet of a batch: an array for each slot. Those that no foot sets stay as
/// any new point has them.
class FootAttributes {
public:
    FootAttributes() : values_(slot::count_with_spline * max_batch) {
        const points::Point plain(0, Vec3(0));
        for (std::size_t place = 0; place < slot::count; ++place) {
            std::fill_n(&values_[place * max_batch], max_batch, plain.attributes[place]);
        }
    }

    void set(std::size_t i, const SplineFoot& foot, bool has_origin) {
        const Vec3 origin = has_origin ? round_to_floats(foot.place) : Vec3(0);
        const Vec3 position(foot.place - Vec3d(origin));
        for (int axis = 0; axis < 3; ++axis) {
            values_[(slot::origin + axis) * max_batch + i] = origin[axis];
            values_[(slot::position + axis) * max_batch + i] = position[axis];
            values_[(slot::on_spline + axis) * max_batch + i] =
                static_cast<float>(foot.local[axis]);
        }
        values_[slot::width * max_batch + i] = static_cast<float>(foot.width);
        values_[slot::from_spline * max_batch + i] = static_cast<float>(foot.distance);
    }

    [[nodiscard]] RunContext context_like(RunContext context) const {
        context.attributes = values_.data();
        context.stride = 1;
        context.slot_stride = max_batch;
        context.attribute_ranges = nullptr;
        return context;
    }

private:
    std::vector<float> values_;
};

struct SplineWork {
    std::vector<const SplineSet::Piece*> pieces;
    std::vector<SplineHit> hits;
    std::vector<std::uint32_t> lanes;
    FootAttributes attributes;
};

Interval floats_round(double low, double high) {
    return {std::nextafter(static_cast<float>(low), Interval{}.min),
            std::nextafter(static_cast<float>(high), Interval{}.max)};
}

/// What FootAttributes may hold for a voxel in a box that is beside one of the pieces.
std::array<Interval, slot::count_with_spline> foot_ranges(Pieces pieces, const Box& box,
                                                          double margin, bool has_origin) {
    std::array<Interval, slot::count_with_spline> ranges;
    const points::Point plain(0, Vec3(0));
    for (std::size_t place = 0; place < slot::count; ++place) {
        ranges[place] = {plain.attributes[place], plain.attributes[place]};
    }
    Box feet = no_box;
    Interval widths = Interval::empty();
    for (const SplineSet::Piece* const piece : pieces) {
        for (const SplineSet::End& end : piece->ends) {
            feet = feet.joined({end.point.place, end.point.place});
            widths = widths.joined(floats_round(end.point.width, end.point.width));
        }
    }
    const double reach = static_cast<double>(widths.max) / 2 + margin + 1;
    const Vec3d gap = glm::max(glm::max(feet.min - box.max, box.min - feet.max), 0.0);
    for (int axis = 0; axis < 3; ++axis) {
        const Interval place = floats_round(feet.min[axis], feet.max[axis]);
        const float rounding = std::max(-place.min, place.max) * 0x1p-23F;
        ranges[slot::origin + axis] = has_origin ? place : Interval{0, 0};
        ranges[slot::position + axis] = has_origin ? Interval{-rounding, rounding} : place;
        ranges[slot::on_spline + axis] = floats_round(-reach, reach);
    }
    ranges[slot::on_spline + 2] = floats_round(pieces.front()->ends[0].along - 2 * reach,
                                               pieces.back()->ends[1].along + 2 * reach);
    ranges[slot::width] = widths;
    ranges[slot::from_spline] =
        floats_round(std::min(std::max(gap.x, gap.z) * 0.999, reach), reach);
    return ranges;
}

}  // namespace

SplineStamps::SplineStamps(StampBody body, std::span<const Spline> splines,
                           const Settings& settings)
    : body_(std::move(body)),
      splines_(splines, static_cast<double>(settings.margin), settings.is_flat),
      settings_(settings) {
    for (const Spline& spline : splines) {
        hash_of_splines_ = hash_of(hash_of_splines_, spline.size());
        for (const auto& [place, width] : spline) {
            hash_of_splines_ = hash_of(hash_of_splines_,
                                       hash_doubles(std::array{place.x, place.y, place.z, width}));
        }
    }
}

std::uint64_t SplineStamps::hash(const ResourceHash& hash_resource) const {
    return hash_of(hash_of_text("spline stamps"), body_.hash(hash_resource), hash_of_splines_,
                   settings_.is_flat,
                   hash_floats(std::array{settings_.margin, settings_.lod_cutoff}));
}

bool SplineStamps::is_left_out(int lod) const {
    return is_cut_off(splines_.widest() / 2 + splines_.margin(), settings_.lod_cutoff, lod);
}

void SplineStamps::compute(const RoutineBatch& batch) const {
    StampBody::start(batch);
    if (is_left_out(batch.context->first_lod())) {
        return;
    }
    const Scratch<SplineWork> work;
    std::vector<SplineHit>& hits = work->hits;
    hits.clear();
    for (std::size_t first = 0; first < batch.count; first += lane_group) {
        const std::size_t end = std::min(batch.count, first + lane_group);
        splines_.find(box_of_lanes(batch, first, end), work->pieces);
        for_each_spline(work->pieces, [&](Pieces pieces) {
            for (std::size_t lane = first; lane < end; ++lane) {
                if (const std::optional<SplineFoot> foot =
                        splines_.foot_of(batch.point(lane), pieces)) {
                    hits.push_back({pieces[0]->spline, static_cast<std::uint32_t>(lane), *foot});
                }
            }
        });
    }
    const auto by_spline = [](const SplineHit& a, const SplineHit& b) {
        return a.spline < b.spline;
    };
    if (!std::is_sorted(hits.begin(), hits.end(), by_spline)) {
        std::sort(hits.begin(), hits.end(), by_spline);
    }

    work->lanes.clear();
    for (std::size_t i = 0; i < hits.size(); ++i) {
        work->attributes.set(work->lanes.size(), hits[i].foot, body_.has_doubles());
        work->lanes.push_back(hits[i].lane);
        if (i + 1 == hits.size() || hits[i + 1].spline != hits[i].spline) {
            body_.apply(batch, work->lanes, work->attributes.context_like(*batch.context));
            work->lanes.clear();
        }
    }
}

void SplineStamps::bound(const RoutineBoxes& boxes) const {
    constexpr std::size_t most_pieces = 256;
    StampBody::start(boxes);
    if (is_left_out(boxes.context->first_lod())) {
        return;
    }
    const Scratch<SplineWork> work;
    for (std::uint32_t box = 0; box < boxes.count; ++box) {
        if (!splines_.find(boxes.boxes[box], work->pieces, most_pieces)) {
            StampBody::give_up(boxes, box);
            continue;
        }
        for_each_spline(work->pieces, [&](Pieces pieces) {
            const auto ranges =
                foot_ranges(pieces, boxes.boxes[box], splines_.margin(), body_.has_doubles());
            RunContext context = *boxes.context;
            context.attribute_ranges = ranges.data();
            body_.apply(boxes, {&box, 1}, no_box, context);
        });
    }
}

}  // namespace karst::graph
