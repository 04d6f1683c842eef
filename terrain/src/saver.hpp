// Commits, in the background.
//
// A commit saves one moment. When the host asks for one, the saver notes the blocks that are
// unsaved, the host's data, and with keep_generated the ground that has been shown. That is quick,
// since blocks never change. The saver's thread then compresses and stores them while the host
// edits on. Blocks count as saved only after that, so those of a failed commit are simply part of
// the next.
//
// One commit runs at a time, and at most one waits: a newer request holds all that an older one
// does, and takes its place.
#pragma once

#include <condition_variable>
#include <thread>

#include "karst/terrain/settings.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "terrain/src/delivery.hpp"
#include "world/src/shown_ground.hpp"

namespace karst::terrain {

/// It has a thread of its own, since a task that waits for the disk would hold up meshing, and busy
/// workers would hold up saving. The host's thread calls everything but work().
class Saver {
public:
    /// `settings.store` must be set. `committed` is called after each commit that succeeds, and
    /// must not throw.
    Saver(SaveSettings settings, world::Volume& volume, const Hooks& hooks,
          std::function<void()> committed);
    /// If it was opened, finishes the commits that were asked for, and makes a last one if the
    /// settings say so.
    ~Saver();

    Saver(const Saver&) = delete;
    Saver& operator=(const Saver&) = delete;

    /// Reads the save's world record. One that is damaged is news for poll(), and no failure.
    [[nodiscard]] Result<> open(bool has_thread);

    /// Takes the world as it is now, and returns the commit's number.
    std::uint64_t request();
    [[nodiscard]] Result<> wait_for(std::uint64_t commit);

    /// Runs a waiting commit, if there is one and no other is running.
    bool work() noexcept;

    /// Adds what has happened since the last call, and starts an autosave if one is due.
    void poll(Update& update);

    /// For keep_generated: the host is about to show this.
    void note_shown(const Delivery& delivery);

    [[nodiscard]] const Result<std::string>& world_data() const { return world_data_; }
    [[nodiscard]] Result<> set_world_data(std::string bytes);

private:
    struct Request {
        std::uint64_t number = 0;
        world::Moment moment;
        std::optional<std::string> world_data;  ///< None if the stored record could not be read.
        std::shared_ptr<const world::ShownGround> ground;
    };

    /// What poll() has yet to pass on.
    struct News {
        std::optional<std::uint64_t> committed;
        std::optional<Error> unread_record;
        std::optional<Error> failed_commit;
        std::optional<Error> unkept_ground;
        std::optional<std::string> warning;
    };

    void serve();
    [[nodiscard]] std::shared_ptr<const world::ShownGround> ground_to_keep();
    [[nodiscard]] Result<> run(Request& request);
    [[nodiscard]] Result<> store(std::vector<Record> records, Request& request);
    [[nodiscard]] bool autosave_is_due();

    const SaveSettings settings_;
    world::Volume& volume_;
    const Hooks& hooks_;
    const std::function<void()> committed_;

    // The host's thread alone uses these.
    bool is_open_ = false;
    Result<std::string> world_data_;
    bool is_dirty_ = false;           ///< Something other than edits is waiting to be saved.
    world::ShownGround newly_shown_;  ///< Since the last request.
    std::shared_ptr<const world::ShownGround> requested_ground_;  ///< Of the last request.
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
    News news_;
    std::thread thread_;
};

}  // namespace karst::terrain
