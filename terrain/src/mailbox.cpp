#include "terrain/src/mailbox.hpp"

#include <glm/geometric.hpp>

namespace karst::terrain {
namespace {

/// A generator that fails usually fails for every chunk.
constexpr std::size_t max_errors = 16;

void add_work(const TerrainStats& work, TerrainStats& totals) {
    totals.plans += work.plans;
    totals.built_chunks += work.built_chunks;
    totals.plan_seconds += work.plan_seconds;
    totals.generate_seconds += work.generate_seconds;
    totals.mesh_seconds += work.mesh_seconds;
}

/// Whether a viewer is new, or has left the full detail that it had in one step.
bool has_jumped(const Order& before, std::span<const Viewer> viewers) {
    const auto stays = [&](const Viewer& a, const Viewer& b) {
        return glm::distance(a.position, b.position) <= before.lod.lod_distance;
    };
    return viewers.size() == before.viewers.size()
               ? !std::equal(viewers.begin(), viewers.end(), before.viewers.begin(), stays)
               : viewers.size() > before.viewers.size();
}

/// The view as it was planned, and a little full detail round each viewer.
std::vector<Viewer> with_footholds(const Order& planned, std::span<const Viewer> viewers) {
    std::vector<Viewer> all = planned.viewers;
    for (const Viewer& viewer : viewers) {
        const double reach = planned.lod.chunk_size << planned.lod.finest_lod;
        all.push_back({viewer.position, std::min(viewer.view_distance, reach)});
    }
    return all;
}

}  // namespace

void Mailbox::set_view(const LodSettings& settings, std::vector<Viewer> viewers) {
    const std::lock_guard lock(mutex_);
    if (settings.chunk_size != wanted_.lod.chunk_size) {
        wanted_.changed.add_everything();
        ++wanted_.version;
    }
    jumped_ = jumped_ || has_jumped(wanted_, viewers);
    reconfigured_ = reconfigured_ || settings != wanted_.lod;
    wanted_.lod = settings;
    reconfigured_ = reconfigured_ || viewers.size() != planned_.viewers.size();
    moved_ = 0;
    for (std::size_t i = 0; !reconfigured_ && i < viewers.size(); ++i) {
        const Viewer& planned = planned_.viewers[i];
        reconfigured_ = viewers[i].view_distance != planned.view_distance;
        moved_ = std::max(moved_, glm::distance(viewers[i].position, planned.position));
    }
    wanted_.viewers = std::move(viewers);
}

void Mailbox::set_world(std::shared_ptr<const world::WorldState> world,
                        const streaming::ChangedSpace& changed) {
    // The old world leaves in the argument, so that its destructor runs outside the lock.
    const std::lock_guard lock(mutex_);
    wanted_.world.swap(world);
    ++wanted_.version;
    wanted_.changed.add(changed);
}

std::vector<Delivery> Mailbox::collect(const Budget& budget, std::vector<Error>& errors) {
    const std::lock_guard lock(mutex_);
    const std::size_t room = max_errors - std::min(max_errors, errors.size());
    errors.insert(errors.end(), errors_.begin(),
                  errors_.begin() + static_cast<std::ptrdiff_t>(std::min(room, errors_.size())));
    errors_.clear();

    std::vector<Delivery> deliveries;
    std::size_t chunks = 0;
    std::size_t triangles = 0;
    for (; !finished_.empty(); finished_.pop_front()) {
        const bool is_first = chunks == 0;
        Delivery& delivery = finished_.front().delivery;
        for (const BuiltChunk& built : delivery.added) {
            chunks += built.mesh() != nullptr ? 1 : 0;
            triangles += built.mesh() != nullptr ? built.mesh()->triangle_count() : 0;
        }
        if (!is_first && (chunks > budget.chunks || triangles > budget.triangles)) {
            break;
        }
        while (!unshown_.empty() && unshown_.front().first <= delivery.version) {
            unshown_.pop_front();
        }
        deliveries.push_back(std::move(delivery));
    }
    return deliveries;
}

bool Mailbox::has_unshown_change(const Box& box) const {
    const std::lock_guard lock(mutex_);
    return wanted_.changed.intersects(box) ||
           std::any_of(unshown_.begin(), unshown_.end(),
                       [&](const auto& change) { return change.second.intersects(box); });
}

bool Mailbox::has_nothing_to_do() const {
    return !planning_ && status_.waiting + status_.running == 0 && !plan_is_due();
}

bool Mailbox::is_idle() const {
    const std::lock_guard lock(mutex_);
    return finished_.empty() && errors_.empty() && has_nothing_to_do();
}

void Mailbox::add_stats(TerrainStats& stats) const {
    const std::lock_guard lock(mutex_);
    add_work(totals_, stats);
    stats.pending_chunks += status_.waiting + status_.running;
    stats.pending_groups += finished_.size();
    stats.cancelled_chunks += status_.cancelled;
}

void Mailbox::wait_for_news(Clock::duration timeout) const {
    std::unique_lock lock(mutex_);
    news_.wait_for(lock, timeout, [this] { return !finished_.empty() || has_nothing_to_do(); });
}

/// Edits go in waves, and the next starts when the last is finished. If each edit restarted the
/// chunks that it touches, a player who never stops digging would never see the hole.
bool Mailbox::world_is_due() const {
    return wanted_.changed.is_everything() || (!wanted_.changed.empty() && !status_.editing);
}

bool Mailbox::plan_is_due() const {
    // Groups must not pile up for a host that collects fewer than it causes.
    const bool host_is_behind = !finished_.empty() && finished_.front().plan < totals_.plans;
    const bool moved_on = status_.replacing ? moved_ > patience_ : moved_ > 0 || !landing_.empty();
    return !planning_ && !host_is_behind && (reconfigured_ || moved_on || world_is_due());
}

Order Mailbox::wanted_view() const {
    const std::lock_guard lock(mutex_);
    return {wanted_.lod, wanted_.viewers};
}

std::size_t Mailbox::task_count() const {
    const std::lock_guard lock(mutex_);
    return status_.waiting + (plan_is_due() ? 1 : 0);
}

std::optional<Order> Mailbox::take_order() {
    std::shared_ptr<const world::WorldState> retired;  // Destroyed after the lock is released.
    const std::lock_guard lock(mutex_);
    if (!plan_is_due()) {
        return std::nullopt;
    }
    // A viewer can outrun the workers. Each time that it does, they get twice as long to finish,
    // so the terrain lags behind but keeps coming.
    const double least = wanted_.lod.chunk_size;
    const bool follows_viewers = reconfigured_ || !status_.replacing || moved_ > patience_;
    const bool has_moved = follows_viewers && (reconfigured_ || moved_ > 0 || !landing_.empty());
    if (has_moved) {
        const bool outrun = status_.replacing && !reconfigured_;
        patience_ = std::max(least, outrun ? patience_ * 2 : patience_ / 2);
        // After a jump, all LODs would change as one group. So the ground underfoot comes first.
        const bool lands = std::exchange(jumped_, false) && landing_.empty() &&
                           !planned_.viewers.empty() && planned_.lod == wanted_.lod &&
                           wanted_.lod.finest_lod + 1 < wanted_.lod.lod_count;
        landing_ = lands ? with_footholds(planned_, wanted_.viewers) : std::vector<Viewer>();
        planned_.lod = wanted_.lod;
        planned_.viewers = wanted_.viewers;
        reconfigured_ = false;
        moved_ = 0;
    }
    streaming::ChangedSpace changed;
    if (world_is_due()) {
        retired = std::exchange(planned_.world, wanted_.world);
        planned_.version = wanted_.version;
        changed = std::exchange(wanted_.changed, {});
        unshown_.emplace_back(planned_.version, changed);
    }
    planning_ = true;
    Order order = planned_;
    if (!landing_.empty()) {
        order.viewers = landing_;
    }
    order.changed = std::move(changed);
    order.has_moved = has_moved;
    return order;
}

void Mailbox::post(Report report) {
    const std::lock_guard lock(mutex_);
    status_ = report.status;
    planning_ = planning_ && report.work.plans == 0;
    add_work(report.work, totals_);
    if (report.error && errors_.size() < max_errors) {
        errors_.push_back(std::move(*report.error));
    }
    for (Delivery& delivery : report.deliveries) {
        finished_.push_back({std::move(delivery), totals_.plans});
    }
    news_.notify_all();
}

}  // namespace karst::terrain
