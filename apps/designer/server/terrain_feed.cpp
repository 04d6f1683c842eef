#include "designer/server/terrain_feed.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <utility>

#include "core/src/fail.hpp"

namespace karst::designer {
namespace {

using namespace std::chrono_literals;

/// How much coarser than the world's own settings a stage is.
struct Stage {
    int finest_lod = 0;
    double distance_share = 1;
    int largest_chunk = 32;  ///< Each LOD has a ring of chunks, however short its distance is.
};

constexpr std::array<Stage, 3> stages{{{3, 0.125, 16}, {1, 0.5}, {0, 1}}};
constexpr int last_stage = stages.size() - 1;

/// A slider that moves again within this time shows no finer stage in between.
constexpr Seconds pause_before_refining = 150ms;
constexpr Seconds between_views = 50ms;
/// A first stage that takes longer is given up if there is a newer world.
constexpr Seconds longest_first_stage = 1s;

/// With as many LODs as the view distance needs, so that the far chunks are few.
LodSettings lod_for(const LodSettings& own, int stage, double view_distance) {
    LodSettings lod = own;
    lod.chunk_size = std::min(own.chunk_size, stages[stage].largest_chunk);
    const double least_distance = std::min<double>(own.lod_distance, lod.chunk_size);
    lod.lod_distance = std::max(own.lod_distance * stages[stage].distance_share, least_distance);
    while (lod.lod_count < max_view_lod_count &&
           std::ldexp(lod.lod_distance, lod.lod_count) < view_distance) {
        ++lod.lod_count;
    }
    lod.finest_lod = std::clamp(stages[stage].finest_lod, own.finest_lod, lod.lod_count - 1);
    return lod;
}

Viewpoint stated_viewpoint(const DraftWorld& world) {
    const WorldView& view = world.world.view;
    return {view.viewer.value_or(Vec3d(0, 150, 300)), view.look.value_or(Vec3d(0))};
}

}  // namespace

TerrainFeed::TerrainFeed(ViewpointFinder find_viewpoint)
    : find_viewpoint_(find_viewpoint ? std::move(find_viewpoint) : stated_viewpoint),
      thread_([this] { run(); }) {}

TerrainFeed::~TerrainFeed() {
    {
        const std::lock_guard lock(mutex_);
        wishes_.stops = true;
    }
    changed_.notify_all();
    thread_.join();
}

void TerrainFeed::show(std::shared_ptr<const DraftWorld> world) {
    if (world == nullptr || world->tiles) {
        return;
    }
    const std::lock_guard lock(mutex_);
    wishes_.world = std::move(world);
    changed_.notify_all();
}

void TerrainFeed::move_eye(const Vec3d& eye) {
    const std::lock_guard lock(mutex_);
    wishes_.eye = eye;
    changed_.notify_all();
}

std::shared_ptr<const FeedView> TerrainFeed::wait_for_other_than(std::uint64_t version,
                                                                 Seconds timeout) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, timeout, [&] { return published_->version != version; });
    return published_;
}

TerrainFeed::Wishes TerrainFeed::wait_for_wishes(Seconds timeout) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, timeout, [&] { return wishes_ != taken_; });
    return wishes_;
}

void TerrainFeed::run() {
    for (;;) {
        Seconds patience = 0s;
        if (!terrain_ || view_.is_complete) {
            patience = 1h;
        } else if (stage_ == 0) {
            patience = pause_before_refining;
        }
        const Wishes before = std::exchange(taken_, wait_for_wishes(patience));
        if (taken_.stops) {
            return;
        }
        const Result<> done = without_exceptions([&]() -> Result<> {
            if (taken_.world != before.world) {
                return start_world();
            }
            if (terrain_ && taken_.eye != before.eye) {
                KARST_TRY(follow_eye());
            }
            return terrain_ ? go_on() : Result<>();
        });
        if (!done) {
            terrain_.reset();
            view_.error = done.error().message;
            view_.is_complete = true;
            publish();
        }
    }
}

Viewer TerrainFeed::viewer() const {
    const Precision precision = taken_.world->setup.settings.generator->precision();
    const double farthest = max_coordinate_for(precision);
    const Vec3d eye = glm::clamp(taken_.eye.value_or(view_.home.eye), -farthest, farthest);
    double distance = taken_.world->setup.viewer.view_distance;
    if (view_.home.planet_radius > 0) {
        // To the far side of the planet, in steps, so that the LODs seldom change.
        const double needed = glm::length(eye) + view_.home.planet_reach;
        distance = std::max(distance, std::min<double>(std::exp2(std::ceil(std::log2(needed))),
                                                       max_view_distance_for(precision)));
    }
    return {eye, distance};
}

Result<> TerrainFeed::start_world() {
    terrain_.reset();
    const DraftWorld& world = *taken_.world;
    const bool is_first = view_.world == nullptr;
    if (is_first) {
        view_.home = find_viewpoint_(world);
    }
    stage_ = 0;
    TerrainSettings settings = world.setup.settings;
    settings.lod = lod_for(settings.lod, stage_, viewer().view_distance);
    settings.meshes = {.triangle_materials = true,
                       .packing = PackSettings{.materials = Presence::always}};
    settings.threading = {static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U))};
    KARST_ASSIGN(terrain_, Terrain::create(settings));
    KARST_ASSIGN(viewer_id_, terrain_->add_viewer(viewer()));

    chunks_.clear();
    const auto start = std::chrono::steady_clock::now();
    while (!terrain_->is_idle()) {
        KARST_TRY(take(terrain_->wait_until_idle(between_views)));
        const Wishes now = wait_for_wishes(0s);
        const bool is_overtaken = now.world != taken_.world &&
                                  std::chrono::steady_clock::now() - start > longest_first_stage;
        if (now.stops || is_overtaken) {
            terrain_.reset();
            return {};
        }
    }
    view_.world = taken_.world;
    ++view_.world_number;
    view_.is_complete = false;
    view_.error.clear();
    publish();
    return {};
}

Result<> TerrainFeed::follow_eye() {
    view_.is_complete = false;
    if (viewer().view_distance > view_.view_distance) {
        KARST_TRY(terrain_->set_lod_settings(
            lod_for(taken_.world->setup.settings.lod, stage_, viewer().view_distance)));
    }
    return terrain_->set_viewer(viewer_id_, viewer());
}

Result<> TerrainFeed::go_on() {
    if (view_.is_complete) {
        return {};
    }
    if (stage_ == 0 && view_.world_number > 1) {
        view_.home = find_viewpoint_(*taken_.world);  // It may have become a planet.
        KARST_TRY(follow_eye());
    }
    if (stage_ == 0 || (stage_ < last_stage && terrain_->is_idle())) {
        ++stage_;
        KARST_TRY(terrain_->set_lod_settings(
            lod_for(taken_.world->setup.settings.lod, stage_, viewer().view_distance)));
    }
    KARST_ASSIGN(const bool has_changed, take(terrain_->wait_until_idle(between_views)));
    view_.is_complete = stage_ == last_stage && terrain_->is_idle();
    if (has_changed || view_.is_complete) {
        publish();
    }
    return {};
}

Result<bool> TerrainFeed::take(Update update) {
    if (!update.errors.empty()) {
        return tl::unexpected(update.errors.front());
    }
    for (ChangeGroup& group : update.groups) {
        for (const ChunkKey& key : group.removed) {
            chunks_.erase(key);
        }
        for (ChunkMesh& mesh : group.added) {
            const ChunkKey key = mesh.key;
            chunks_[key] =
                std::make_shared<const FeedChunk>(FeedChunk{++last_chunk_id_, std::move(mesh)});
        }
    }
    return !update.groups.empty();
}

void TerrainFeed::publish() {
    ++view_.version;
    // After an error, the last whole surface stays.
    if (terrain_) {
        view_.view_distance = viewer().view_distance;
        view_.chunks.clear();
        for (const auto& [key, chunk] : chunks_) {
            view_.chunks.push_back(chunk);
        }
    }
    auto view = std::make_shared<const FeedView>(view_);
    const std::lock_guard lock(mutex_);
    published_ = std::move(view);
    changed_.notify_all();
}

}  // namespace karst::designer
