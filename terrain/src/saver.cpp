#include "terrain/src/saver.hpp"

#include "core/src/fail.hpp"

namespace karst::terrain {
namespace {

using streaming::WorldRecord;

/// A hash of the voxels at fixed points, near and far. So it works for any generator, and is the
/// same for two that give the same world. Saves hold it: never change how it is made.
std::uint64_t fingerprint_of(const world::WorldState& world) {
    constexpr int count = 1024;
    std::vector<Vec3> points(count);
    std::uint64_t random = 1;
    for (int i = 0; i < 3 * count; ++i) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        const int reach = 8 << i / 3 % 12;
        points[i / 3][i % 3] =
            static_cast<float>(static_cast<int>(random >> 33U) % (2 * reach) - reach);
    }
    VoxelBuffer voxels;
    if (!world::WorldState{world.generator, world.channels}.sample_unedited(points, voxels)) {
        return 0;
    }
    std::uint64_t hash = 14695981039346656037U;
    for (std::size_t i = 0; i < points.size(); ++i) {
        // Adding 0 turns -0 into 0.
        for (const std::uint64_t part :
             {std::uint64_t{std::bit_cast<std::uint32_t>(voxels.sdf[i] + 0.0F)},
              std::uint64_t{voxels.type[i]}, std::bit_cast<std::uint64_t>(voxels.materials[i])}) {
            hash = (hash ^ part) * 1099511628211U;
            hash ^= hash >> 32U;
        }
    }
    return hash | 1U;
}

}  // namespace

Saver::Saver(SaveSettings settings, world::Volume& volume, bool has_thread,
             std::function<void()> committed)
    : settings_(std::move(settings)), volume_(volume), committed_(std::move(committed)) {
    read_world_record();
    if (!has_thread) {
        return;
    }
    thread_ = std::thread([this] {
        std::unique_lock lock(mutex_);
        while (!is_closing_) {
            changed_.wait(lock, [this] { return is_closing_ || (waiting_ && !is_running_); });
            lock.unlock();
            work();
            lock.lock();
        }
    });
}

Saver::~Saver() {
    std::ignore = wait_for(settings_.commit_on_close ? request() : requested_);
    std::unique_lock lock(mutex_);
    is_closing_ = true;
    changed_.notify_all();
    lock.unlock();
    if (thread_.joinable()) {
        thread_.join();
    }
}

void Saver::read_world_record() {
    const Result<WorldRecord> record = without_exceptions([&] {
                                           return settings_.store->read(WorldRecord::key);
                                       }).and_then([](const auto& bytes) {
        return bytes
                   ? within(streaming::describe(WorldRecord::key), streaming::decode_world(*bytes))
                   : WorldRecord{};
    });
    if (!record) {
        world_data_ = tl::unexpected(record.error());
        news_.errors.push_back(record.error());
        return;
    }
    stored_ = *record;
    world_data_ = record->host_bytes;
    if (record->fingerprint != 0 && record->fingerprint != fingerprint_of(*volume_.state())) {
        news_.warnings.emplace_back(
            "the save was made with another generator, so its edits may not meet the ground; "
            "use the world and the parameters that it was made with");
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

void Saver::shown(const ChunkKey& key, int chunk_size) {
    if (!settings_.keep_generated) {
        return;
    }
    const VoxelRange voxels = VoxelRange::of_size(Vec3i(chunk_size)).moved(key.origin(chunk_size));
    for (const Vec3i& block : voxels.cubes(streaming::block_shift)) {
        shown_blocks_.insert({block, 0});
    }
    is_dirty_ = true;
}

std::uint64_t Saver::request() {
    Request next{.edits = volume_.layer().unsaved(), .world = volume_.state()};
    if (world_data_) {
        next.world_data = *world_data_;
    }
    for (const ChunkKey& key : std::exchange(shown_blocks_, {})) {
        const Box box = VoxelRange::cube(key.index, streaming::block_shift).box();
        next.to_freeze.resize(next.to_freeze.size() + (is_in_world(box) ? 1 : 0), box);
    }
    is_dirty_ = false;
    last_request_ = std::chrono::steady_clock::now();

    std::optional<Request> replaced;  // Destroyed after the lock is released.
    const std::lock_guard lock(mutex_);
    if (waiting_) {
        next.to_freeze.insert(next.to_freeze.end(), waiting_->to_freeze.begin(),
                              waiting_->to_freeze.end());
    }
    next.number = ++requested_;
    replaced = std::exchange(waiting_, std::move(next));
    changed_.notify_all();
    return requested_;
}

Result<> Saver::wait_for(std::uint64_t commit) {
    for (;;) {
        work();
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return finished_ >= commit || !is_running_; });
        if (finished_ >= commit) {
            return outcome_;
        }
    }
}

bool Saver::work() {
    std::unique_lock lock(mutex_);
    if (!waiting_ || is_running_) {
        return false;
    }
    std::optional<Request> request = std::exchange(waiting_, std::nullopt);
    const std::uint64_t number = request->number;
    is_running_ = true;
    lock.unlock();

    const Result<> outcome = without_exceptions([&] { return run(*request); });
    request.reset();
    if (outcome) {
        committed_();
    }

    lock.lock();
    is_running_ = false;
    finished_ = number;
    outcome_ = outcome;
    if (outcome) {
        news_.committed = number;
    } else {
        news_.errors.assign(1, outcome.error());
    }
    changed_.notify_all();
    return true;
}

Result<> Saver::run(Request& request) {
    for (const Box& box : request.to_freeze) {
        // Ground that cannot be read was reported when it was shown, and must not stop the commit.
        std::ignore = volume_.keep_generated(box);
    }
    if (!request.to_freeze.empty()) {
        request.edits = volume_.layer().unsaved();
    }
    std::vector<Record> records = streaming::to_records(request.edits.blocks);
    const bool data_changed =
        request.world_data && (!stored_ || stored_->host_bytes != *request.world_data);
    if (records.empty() && !data_changed) {
        return {};
    }
    std::optional<WorldRecord> world = stored_;
    if (request.world_data) {
        world = {fingerprint_of(*request.world), std::move(*request.world_data)};
        if (data_changed || world->fingerprint != stored_->fingerprint) {
            records.push_back({WorldRecord::key, streaming::encode(*world)});
            stored_.reset();  // If the commit fails, the store may hold either.
        }
    }
    KARST_TRY(settings_.store->commit(records));
    stored_ = std::move(world);
    volume_.layer().mark_saved(request.edits.version);
    return {};
}

void Saver::poll(Update& update) {
    std::unique_lock lock(mutex_);
    Update news = std::exchange(news_, {});
    const bool is_busy = finished_ != requested_;
    const bool has_failed = !outcome_;
    lock.unlock();

    update.committed = news.committed ? news.committed : update.committed;
    update.errors.insert(update.errors.end(), news.errors.begin(), news.errors.end());
    update.warnings.insert(update.warnings.end(), news.warnings.begin(), news.warnings.end());
    if (!is_busy && std::chrono::steady_clock::now() - last_request_ >= settings_.autosave &&
        (is_dirty_ || has_failed || volume_.layer().stats().unsaved > 0)) {
        request();
    }
}

}  // namespace karst::terrain
