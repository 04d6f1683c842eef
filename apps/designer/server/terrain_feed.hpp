// Keeps a terrain of the latest world streamed round the page's camera.
#pragma once

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

#include "designer/server/designer.hpp"
#include "karst/terrain/terrain.hpp"

namespace karst::designer {

struct FeedChunk {
    std::uint64_t id = 0;  ///< Unlike a ChunkId, it is not used again by the next terrain.
    ChunkMesh mesh;
};

/// One whole surface. It never changes.
struct FeedView {
    std::uint64_t version = 0;
    std::shared_ptr<const DraftWorld> world;  ///< Null until there has been one to show.
    std::uint64_t world_number = 0;
    Viewpoint home;
    double view_distance = 0;
    std::vector<std::shared_ptr<const FeedChunk>> chunks;
    bool is_complete = false;  ///< Whether it has all the detail that it is going to.
    std::string error;
};

/// Terrain::set_generator() shows a new world only once all of it is built, which is too late for
/// a slider. So each world gets a terrain of its own, which starts with few and coarse chunks. As
/// soon as those are there they replace the old world, and the terrain is given finer settings,
/// stage by stage. Of worlds that arrive meanwhile, only the last is built.
///
/// It has a thread of its own, and any thread may call it.
class TerrainFeed {
public:
    explicit TerrainFeed(ViewpointFinder find_viewpoint);
    ~TerrainFeed();

    /// It does nothing if that is the last world again, or one of tiles.
    void show(std::shared_ptr<const DraftWorld> world);
    void move_eye(const Vec3d& eye);

    /// The view as soon as its version differs from this one, or else when the time is up.
    [[nodiscard]] std::shared_ptr<const FeedView> wait_for_other_than(std::uint64_t version,
                                                                      Seconds timeout);

private:
    struct Wishes {
        std::shared_ptr<const DraftWorld> world;
        std::optional<Vec3d> eye;
        bool stops = false;

        friend bool operator==(const Wishes&, const Wishes&) = default;
    };

    /// The wishes as soon as they differ from those last taken, or else when the time is up.
    Wishes wait_for_wishes(Seconds timeout);

    // These run on the feed's thread.
    void run();
    [[nodiscard]] Result<> start_world();
    [[nodiscard]] Result<> follow_eye();
    [[nodiscard]] Result<> go_on();
    [[nodiscard]] Result<bool> take(Update update);
    [[nodiscard]] Viewer viewer() const;
    void publish();

    ViewpointFinder find_viewpoint_;

    std::mutex mutex_;
    std::condition_variable changed_;
    Wishes wishes_;
    std::shared_ptr<const FeedView> published_ = std::make_shared<const FeedView>();

    // Only the feed's thread uses these.
    Wishes taken_;
    FeedView view_;
    std::optional<Terrain> terrain_;
    ViewerId viewer_id_{};
    int stage_ = 0;
    std::map<ChunkKey, std::shared_ptr<const FeedChunk>> chunks_;
    std::uint64_t last_chunk_id_ = 0;

    std::thread thread_;
};

}  // namespace karst::designer
