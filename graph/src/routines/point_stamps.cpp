#include "graph/src/routines/point_stamps.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <tuple>

#include "core/src/thrown_error.hpp"
#include "core/src/voxel_range.hpp"
#include "graph/src/routines/lanes.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst::graph {
namespace {

constexpr double most_tiles_at_once = 64;
constexpr std::size_t cached_site_bytes = std::size_t{32} << 20U;

/// One point's attributes, for every voxel of a batch.
class FixedAttributes {
public:
    FixedAttributes(const points::Point& point, const RunContext& outer) : context_(outer) {
        for (std::size_t i = 0; i < ranges_.size(); ++i) {
            ranges_[i] = {point.attributes[i], point.attributes[i]};
        }
        context_.attributes = point.attributes.data();
        context_.stride = 0;
        context_.slot_stride = 1;
        context_.attribute_ranges = ranges_.data();
    }

    FixedAttributes(const FixedAttributes&) = delete;
    FixedAttributes& operator=(const FixedAttributes&) = delete;

    [[nodiscard]] const RunContext& context() const { return context_; }

private:
    std::array<Interval, slot::count> ranges_;
    RunContext context_;
};

}  // namespace

PointStamps::PointStamps(StampBody body, points::Stage points, Program at_points,
                         const Settings& settings)
    : body_(std::move(body)),
      points_(std::move(points)),
      at_points_(std::move(at_points)),
      settings_(settings),
      margin_(static_cast<double>(settings.radius * settings.max_scale) + 1),
      tile_width_(std::max(128.0, std::exp2(std::ilogb(margin_) + 2))),
      tiles_(cached_site_bytes) {}

std::uint64_t PointStamps::hash(const ResourceHash& hash_resource) const {
    return hash_of(
        hash_of_text("point stamps"), body_.hash(hash_resource), points_.hash(hash_resource),
        hash_outputs(at_points_, hash_resource), settings_.is_flat,
        hash_floats(std::array{settings_.radius, settings_.max_scale, settings_.lod_cutoff}));
}

Box PointStamps::homes_near(const Box& box) const {
    Box homes = box.expanded(margin_);
    if (settings_.is_flat) {
        homes.min.y = 0;
        homes.max.y = 0;
    }
    return homes;
}

bool PointStamps::is_small(const Box& box) const {
    return all_worlds.joined(box) == all_worlds &&
           CellRange(homes_near(box), tile_width_).count() <= most_tiles_at_once;
}

PointStamps::Tile PointStamps::make_tile(const Vec3i& index) const {
    Box homes{Vec3d(index) * tile_width_, Vec3d(index + 1) * tile_width_};
    if (settings_.is_flat) {
        homes.min.y = -max_coordinate;
        homes.max.y = max_coordinate + 1;
    }
    Result<points::Points> points =
        points_.may_hold(homes) ? points_.points_in(homes) : points::Points();
    if (!points) {
        throw ThrownError(
            {"the points of a stamp: " + points.error().message, points.error().code});
    }
    const std::vector<float> values = points::values_at(at_points_, *points);
    Tile tile;
    for (std::size_t i = 0; i < points->size(); ++i) {
        points::Point& point = (*points)[i];
        point.attributes[slot::position + 1] += values[2 * i + 1];
        const Vec3 scale = glm::abs(point.get(slot::scale));
        const float largest = std::max({scale.x, settings_.is_flat ? 0 : scale.y, scale.z});
        const Vec3d place = point.world_position();
        const Box own =
            Box{place, place}.expanded(static_cast<double>(settings_.radius * largest) + 1);
        const Box limit = Box{point.world_home(), point.world_home()}.expanded(margin_);
        Box reach{glm::max(own.min, limit.min), glm::min(own.max, limit.max)};
        if (settings_.is_flat) {
            reach.min.y = 0;
            reach.max.y = 0;
        }
        if (glm::all(glm::lessThanEqual(reach.min, reach.max))) {
            tile.reaches.push_back(reach);
            tile.sites.push_back({reach, values[2 * i], point});
        }
    }
    return tile;
}

std::shared_ptr<const PointStamps::Tile> PointStamps::tile_at(const Vec3i& index) const {
    const std::array key{index.x, index.y, index.z};
    std::shared_ptr<const Tile> tile = tiles_.find(key);
    if (tile == nullptr) {
        tile = std::make_shared<const Tile>(make_tile(index));
        tiles_.insert(key, tile, (tile->sites.size() + 1) * sizeof(Site));
    }
    return tile;
}

PointStamps::Nearby PointStamps::find(const Box& box) const {
    const CellRange range(homes_near(box), tile_width_);
    Nearby nearby;
    for (const Vec3i& index : VoxelRange{range.first, range.last}) {
        std::shared_ptr<const Tile> tile = tile_at(index);
        const std::size_t before = nearby.sites.size();
        for (std::size_t i = 0; i < tile->reaches.size(); ++i) {
            if (tile->reaches[i].intersects(box)) {
                nearby.sites.push_back(&tile->sites[i]);
            }
        }
        if (nearby.sites.size() > before) {
            nearby.tiles.push_back(std::move(tile));
        }
    }
    std::sort(nearby.sites.begin(), nearby.sites.end(), [](const Site* a, const Site* b) {
        return std::tie(a->priority, a->point.row, a->point.id) <
               std::tie(b->priority, b->point.row, b->point.id);
    });
    return nearby;
}

void PointStamps::compute(const RoutineBatch& batch) const {
    StampBody::start(batch);
    if (is_cut_off(static_cast<double>(settings_.radius), settings_.lod_cutoff,
                   batch.context->first_lod())) {
        return;
    }
    std::vector<Box> groups;
    std::vector<std::uint32_t> lanes;
    const auto stamp_run = [&](std::size_t first, std::size_t end, const Box& box) {
        const Nearby nearby = find(box);
        groups.clear();
        for (std::size_t start = first; start < end && !nearby.sites.empty(); start += lane_group) {
            groups.push_back(box_of_lanes(batch, start, std::min(end, start + lane_group)));
        }
        for (const Site* const site : nearby.sites) {
            lanes.clear();
            for (std::size_t group = 0; group < groups.size(); ++group) {
                if (site->reach.intersects(groups[group])) {
                    const std::size_t start = first + group * lane_group;
                    add_lanes_within(batch, start, std::min(end, start + lane_group), site->reach,
                                     lanes);
                }
            }
            if (!lanes.empty()) {
                body_.apply(batch, lanes, FixedAttributes(site->point, *batch.context).context());
            }
        }
    };
    for_each_compact_run(
        batch, 0, batch.count, [&](const Box& box) { return is_small(box); }, stamp_run);
}

void PointStamps::bound(const RoutineBoxes& boxes) const {
    StampBody::start(boxes);
    if (!is_cut_off(static_cast<double>(settings_.radius), settings_.lod_cutoff,
                    boxes.context->first_lod())) {
        bound_some(boxes, 0, boxes.count);
    }
}

void PointStamps::bound_some(const RoutineBoxes& boxes, std::size_t first, std::size_t end) const {
    Box hull = no_box;
    for (std::size_t box = first; box < end; ++box) {
        hull = hull.joined(boxes.boxes[box]);
    }
    if (!is_small(hull)) {
        if (end - first > 1) {
            bound_some(boxes, first, (first + end) / 2);
            bound_some(boxes, (first + end) / 2, end);
            return;
        }
        Box homes = hull.expanded(margin_);
        if (settings_.is_flat) {
            homes.min.y = -max_coordinate;
            homes.max.y = max_coordinate;
        }
        if (points_.may_hold(homes)) {
            StampBody::give_up(boxes, first);
        }
        return;
    }

    // Bounds that must hold at several LODs must allow for the stamp being left out.
    const bool may_be_left_out = is_cut_off(static_cast<double>(settings_.radius),
                                            settings_.lod_cutoff, boxes.context->last_lod());
    const Nearby nearby = find(hull);
    std::vector<std::uint32_t> touched;
    for (const Site* const site : nearby.sites) {
        touched.clear();
        for (std::size_t box = first; box < end; ++box) {
            if (site->reach.intersects(boxes.boxes[box])) {
                touched.push_back(static_cast<std::uint32_t>(box));
            }
        }
        body_.apply(boxes, touched, may_be_left_out ? no_box : site->reach,
                    FixedAttributes(site->point, *boxes.context).context());
    }
}

}  // namespace karst::graph
