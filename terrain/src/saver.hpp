// Commits, in the background.
#pragma once

#include <condition_variable>
#include <thread>
#include <unordered_set>

#include "karst/terrain/settings.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "world/src/volume.hpp"

namespace karst::terrain {

/// It has a thread of its own, since a task that waits for the disk would hold up meshing, and busy
/// workers would hold up saving. The host's thread calls everything but work().
class Saver {
public:
    /// `settings.store` must be set. `committed` is called after each commit that succeeds.
    Saver(SaveSettings settings, world::Volume& volume, bool has_thread,
          std::function<void()> committed);
    /// Finishes the commits that were asked for, and makes a last one if the settings say so.
    ~Saver();

    Saver(const Saver&) = delete;
    Saver& operator=(const Saver&) = delete;

    /// Takes the edits as they are now, and returns the commit's number. Commits that are still
    /// waiting become part of this one.
    std::uint64_t request();
    [[nodiscard]] Result<> wait_for(std::uint64_t commit);

    /// Runs a waiting commit, if there is one and no other is running.
    bool work();

    /// Adds what has happened since the last call, and starts an autosave if one is due.
    void poll(Update& update);

    /// Notes that the host has been shown a chunk of LOD 0.
    void shown(const ChunkKey& key, int chunk_size);

    [[nodiscard]] const Result<std::string>& world_data() const { return world_data_; }
    [[nodiscard]] Result<> set_world_data(std::string bytes);

private:
    struct Request {
        std::uint64_t number = 0;
        world::EditLayer::Unsaved edits;
        std::shared_ptr<const world::WorldState> world;
        std::optional<std::string> world_data;  ///< None if the stored record could not be read.
        std::vector<Box> to_freeze;
    };

    void read_world_record();
    [[nodiscard]] Result<> run(Request& request);

    const SaveSettings settings_;
    world::Volume& volume_;
    const std::function<void()> committed_;

    // The host's thread alone uses these.
    Result<std::string> world_data_;
    bool is_dirty_ = false;  ///< Something other than edits is waiting to be saved.
    std::unordered_set<ChunkKey> shown_blocks_;
    std::chrono::steady_clock::time_point last_request_ = std::chrono::steady_clock::now();

    std::optional<streaming::WorldRecord> stored_;  ///< Only the running commit uses it.

    std::mutex mutex_;
    std::condition_variable changed_;
    std::optional<Request> waiting_;
    bool is_running_ = false;
    bool is_closing_ = false;
    std::uint64_t requested_ = 0;
    std::uint64_t finished_ = 0;
    Result<> outcome_;  ///< Of commit `finished_`.
    Update news_;
    std::thread thread_;
};

}  // namespace karst::terrain
