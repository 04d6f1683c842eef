#include "terrain/src/saver.hpp"

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "streaming/src/octree.hpp"
#include "terrain/src/fingerprint.hpp"
#include "terrain/src/zone.hpp"

namespace karst::terrain {
namespace {

using streaming::WorldRecord;

Result<WorldRecord> read_world_record(const Store& store) {
    KARST_ASSIGN(const std::optional<std::string> bytes,
                 without_exceptions([&] { return store.read(WorldRecord::key); }));
    if (!bytes) {
        return WorldRecord{};
    }
    return within(streaming::describe(WorldRecord::key), streaming::decode_world(*bytes));
}

/// An edit outdates coarse blocks all round it, and most of them turn out as they were.
bool is_stored(const Store& store, const Record& record) {
    if (record.key.lod == 0) {
        return false;
    }
    const auto stored = without_exceptions([&] { return store.read(record.key); });
    return stored && *stored == record.bytes;
}

/// The indices of the stored blocks in a chunk of LOD 0.
VoxelRange blocks_of(const ChunkKey& key, int chunk_size) {
    const VoxelRange voxels = VoxelRange::of_size(Vec3i(chunk_size)).moved(key.origin(chunk_size));
    return voxels.cubes(streaming::block_shift);
}

/// If there is no memory for a copy, it says that.
Error copy_of(const Error& error) noexcept {
    try {
        return error;
    } catch (...) {
        return current_exception_as_error();
    }
}

template <class T>
void move_to(std::vector<T>& list, std::optional<T>& item) {
    if (item) {
        list.push_back(std::move(*item));
        item.reset();
    }
}

}  // namespace

Saver::Saver(SaveSettings settings, world::Volume& volume, const Hooks& hooks,
             std::function<void()> committed)
    : settings_(std::move(settings)),
      volume_(volume),
      hooks_(hooks),
      committed_(std::move(committed)) {}

Result<> Saver::open(bool has_thread) {
    Result<WorldRecord> record = read_world_record(*settings_.store);
    if (!record && record.error().code == ErrorCode::out_of_memory) {
        return tl::unexpected(std::move(record.error()));
    }
    if (record) {
        stored_ = *record;
        world_data_ = record->host_bytes;
    } else {
        world_data_ = tl::unexpected(record.error());
        news_.unread_record = record.error();
    }
    if (record && record->fingerprint != 0) {
        KARST_ASSIGN(const bool fits, fits_fingerprint(*volume_.state(), record->fingerprint));
        if (!fits) {
            news_.warning =
                "the save was made with another generator, so its edits may not meet the ground; "
                "use the world and the parameters that it was made with";
        }
    }
    if (has_thread) {
        thread_ = std::thread([this] { serve(); });
    }
    is_open_ = true;
    return {};
}

void Saver::serve() {
    std::unique_lock lock(mutex_);
    while (!is_closing_) {
        changed_.wait(lock, [this] { return is_closing_ || (waiting_ && !is_running_); });
        lock.unlock();
        work();
        lock.lock();
    }
}

Saver::~Saver() {
    if (!is_open_) {
        return;
    }
    const Result<> outcome = without_exceptions(
        [this] { return wait_for(settings_.commit_on_close ? request() : requested_); });
    if (!outcome && hooks_.log) {
        hooks_.log(LogLevel::error, outcome.error().message);
    }
    std::unique_lock lock(mutex_);
    is_closing_ = true;
    changed_.notify_all();
    lock.unlock();
    if (thread_.joinable()) {
        thread_.join();
    }
}

Result<> Saver::set_world_data(std::string bytes) {
    constexpr std::size_t most = streaming::max_record_bytes / 2;
    if (bytes.size() > most) {
        return fail("the world's data has ", bytes.size(), " bytes; keep it to ", most);
    }
    world_data_ = std::move(bytes);
    is_dirty_ = true;
    return {};
}

void Saver::note_shown(const Delivery& delivery) {
    if (!settings_.keep_generated) {
        return;
    }
    // Ground that has changed before the player's eyes must not come back.
    for (const ChunkKey& key : delivery.removed) {
        if (key.lod == 0 && delivery.edit != nullptr &&
            delivery.edit->intersects(streaming::reach_of(key, delivery.chunk_size))) {
            for (const Vec3i& block : blocks_of(key, delivery.chunk_size)) {
                newly_shown_.erase({block, 0});
            }
        }
    }
    for (const BuiltChunk& built : delivery.added) {
        if (built.ground != nullptr) {
            for (const Vec3i& block : blocks_of(built.chunk.key, delivery.chunk_size)) {
                newly_shown_[{block, 0}] = built.ground;
            }
            is_dirty_ = true;
        }
    }
}

/// Until a commit has succeeded, the moment of the next may lack the ground that it freezes. So the
/// next one freezes that ground too.
std::shared_ptr<const world::ShownGround> Saver::ground_to_keep() {
    std::unique_lock lock(mutex_);
    const bool last_is_durable = finished_ == requested_ && outcome_;
    lock.unlock();
    auto ground = std::make_shared<world::ShownGround>();
    if (!last_is_durable) {
        *ground = *requested_ground_;
    }
    ground->insert(newly_shown_.begin(), newly_shown_.end());
    return ground;
}

std::uint64_t Saver::request() {
    // In this order: ground that is left out must be frozen in the moment.
    Request next{.ground = ground_to_keep()};
    next.moment = volume_.moment();
    if (world_data_) {
        next.world_data = *world_data_;
    }
    // Nothing from here on can fail.
    requested_ground_ = next.ground;
    newly_shown_.clear();
    is_dirty_ = false;
    last_request_ = std::chrono::steady_clock::now();

    std::optional<Request> replaced;  // Destroyed after the lock is released.
    const std::lock_guard lock(mutex_);
    ++requested_;
    next.number = requested_;
    replaced = std::exchange(waiting_, std::move(next));
    changed_.notify_all();
    return requested_;
}

Result<> Saver::wait_for(std::uint64_t commit) {
    KARST_ASSERT(commit <= requested_);
    for (;;) {
        work();
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return finished_ >= commit || !is_running_; });
        if (finished_ >= commit) {
            return outcome_;
        }
    }
}

bool Saver::work() noexcept {
    std::unique_lock lock(mutex_);
    if (!waiting_ || is_running_) {
        return false;
    }
    std::optional<Request> request = std::exchange(waiting_, std::nullopt);
    const std::uint64_t number = request->number;
    is_running_ = true;
    lock.unlock();

    Result<> outcome = public_call([&] { return run(*request); });
    request.reset();
    if (outcome) {
        committed_();
    }

    lock.lock();
    KARST_ASSERT(number > finished_);
    is_running_ = false;
    finished_ = number;
    if (outcome) {
        news_.committed = number;
    } else {
        news_.failed_commit = copy_of(outcome.error());
    }
    outcome_ = std::move(outcome);
    changed_.notify_all();
    return true;
}

Result<> Saver::run(Request& request) {
    const Zone zone(hooks_, "karst: commit");
    KARST_ASSIGN(world::KeptGround kept,
                 world::keep_shown_ground(*request.ground, request.moment, volume_));
    if (kept.first_failure) {
        const std::lock_guard lock(mutex_);
        news_.unkept_ground = std::move(kept.first_failure);
    }
    std::vector<Record> records = streaming::to_records(kept.blocks);
    std::erase_if(records,
                  [&](const Record& record) { return is_stored(*settings_.store, record); });
    KARST_TRY(store(std::move(records), request));
    volume_.layer().mark_saved(kept.blocks);
    return {};
}

/// Adds the world's record if that has changed. With nothing new, it leaves the store alone.
Result<> Saver::store(std::vector<Record> records, Request& request) {
    const bool data_changed =
        request.world_data && (!stored_ || stored_->host_bytes != *request.world_data);
    if (records.empty() && !data_changed) {
        return {};
    }
    std::optional<WorldRecord> record = stored_;
    if (request.world_data) {
        KARST_ASSIGN(const std::uint64_t fingerprint, fingerprint_of(*request.moment.world));
        record = {fingerprint, std::move(*request.world_data)};
        if (data_changed || fingerprint != stored_->fingerprint) {
            records.push_back({WorldRecord::key, streaming::encode(*record)});
            stored_.reset();  // If the commit fails, the store may hold either.
        }
    }
    KARST_TRY(settings_.store->commit(records));
    stored_ = std::move(record);
    return {};
}

void Saver::poll(Update& update) {
    {
        const std::lock_guard lock(mutex_);
        move_to(update.errors, news_.unread_record);
        move_to(update.errors, news_.failed_commit);
        move_to(update.errors, news_.unkept_ground);
        move_to(update.warnings, news_.warning);
        if (news_.committed) {
            update.committed = std::exchange(news_.committed, std::nullopt);
        }
    }
    if (autosave_is_due()) {
        request();
    }
}

bool Saver::autosave_is_due() {
    std::unique_lock lock(mutex_);
    const bool is_busy = finished_ != requested_;
    const bool has_failed = !outcome_;
    lock.unlock();
    if (is_busy || std::chrono::steady_clock::now() - last_request_ < settings_.autosave) {
        return false;
    }
    return is_dirty_ || has_failed || volume_.layer().stats().unsaved > 0;
}

}  // namespace karst::terrain
