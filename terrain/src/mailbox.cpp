#include "terrain/src/mailbox.hpp"

#include "core/src/assert.hpp"

namespace karst::terrain {
namespace {

/// A generator that fails usually fails for every chunk. TerrainStats::failed_chunks has them all.
constexpr std::size_t max_errors = 16;

void add_work(const TerrainStats& work, TerrainStats& totals) {
    totals.plans += work.plans;
    totals.built_chunks += work.built_chunks;
    totals.plan_seconds += work.plan_seconds;
    totals.generate_seconds += work.generate_seconds;
    totals.mesh_seconds += work.mesh_seconds;
    totals.detail_seconds += work.detail_seconds;
}

/// Null stands for no space.
template <class Space, class Other>
bool meets(const std::shared_ptr<Space>& space, const Other& other) {
    return space != nullptr && space->intersects(other);
}

}  // namespace

Mailbox::Mailbox() {
    errors_.reserve(max_errors);
}

void Mailbox::set_view(View view) noexcept {
    const std::lock_guard lock(mutex_);
    if (view.lod.chunk_size != pacer_.wanted().lod.chunk_size) {
        edits_.add_everything();  // Nothing is ready until the chunks have their new size.
    }
    pacer_.want(std::move(view));
}

void Mailbox::set_world(SharedWorld world, const streaming::ChangedSpace& changed) noexcept {
    // The old world leaves in the argument, so that its destructor runs outside the lock.
    const std::lock_guard lock(mutex_);
    world_.swap(world);
    try {
        edits_.add(changed);
        has_free_edit_ = has_free_edit_ || (!changed.empty() && !would_be_blocked(changed));
    } catch (const std::bad_alloc&) {
        edits_.add_everything();
        has_free_edit_ = true;
    }
}

void Mailbox::take_finished(Deliveries& deliveries, Details& details) noexcept {
    const std::lock_guard lock(mutex_);
    if (!oldest_uncollected_plan_ && !finished_.empty()) {
        oldest_uncollected_plan_ = finished_.front().plan;
    }
    deliveries.splice(deliveries.end(), finished_);
    details.merge(details_);
    if (!has_chunk_jobs()) {
        retry_.tick(Clock::now());
    }
}

void Mailbox::take_errors(std::vector<Error>& errors) {
    const std::lock_guard lock(mutex_);
    const std::size_t room = max_errors - std::min(max_errors, errors.size());
    const auto first = std::make_move_iterator(errors_.begin());
    errors.insert(errors.end(), first,
                  first + static_cast<std::ptrdiff_t>(std::min(room, errors_.size())));
    errors_.clear();
}

void Mailbox::note_backlog(std::optional<std::size_t> oldest_plan,
                           bool has_collected_edits) noexcept {
    const std::lock_guard lock(mutex_);
    oldest_uncollected_plan_ = oldest_plan;
    host_took_edits_ = host_took_edits_ || has_collected_edits;
}

void Mailbox::hurry_retry() noexcept {
    const std::lock_guard lock(mutex_);
    if (!has_chunk_jobs()) {
        retry_.hurry();
    }
}

bool Mailbox::has_unshown_change(const Box& box) const {
    const std::lock_guard lock(mutex_);
    // A change passes through these in turn.
    return health_ != Health::sound || edits_.intersects(box) || meets(ordered_edits_, box) ||
           meets(status_.unshown, box) ||
           std::any_of(finished_.begin(), finished_.end(),
                       [&](const Delivery& delivery) { return meets(delivery.edit, box); });
}

bool Mailbox::has_chunk_jobs() const {
    return status_.waiting + status_.running > 0 || ordered_edits_ != nullptr;
}

bool Mailbox::has_nothing_to_do() const {
    return !has_chunk_jobs() && details_waiting_ + details_running_ == 0 && !order_is_due();
}

bool Mailbox::is_idle() const {
    const std::lock_guard lock(mutex_);
    return finished_.empty() && details_.empty() && errors_.empty() && has_nothing_to_do();
}

void Mailbox::add_stats(TerrainStats& stats) const {
    const std::lock_guard lock(mutex_);
    add_work(totals_, stats);
    stats.pending_chunks += status_.waiting + status_.running;
    stats.pending_groups += finished_.size();
    stats.cancelled_chunks += status_.cancelled;
    stats.failed_chunks += status_.failed;
    stats.pending_details += details_waiting_ + details_running_ + details_.size();
}

void Mailbox::wait_for_news(Clock::duration timeout) const {
    std::unique_lock lock(mutex_);
    news_.wait_for(lock, timeout, [this] {
        return !finished_.empty() || !details_.empty() || !errors_.empty() || has_nothing_to_do();
    });
}

bool Mailbox::view_is_due() const {
    // Groups must not pile up for a host that collects fewer than it causes.
    const std::size_t oldest_plan = oldest_uncollected_plan_.value_or(
        finished_.empty() ? totals_.plans : finished_.front().plan);
    const bool host_is_behind = oldest_plan < totals_.plans;
    return !host_is_behind && pacer_.is_due(status_.is_replacing);
}

bool Mailbox::would_be_blocked(const streaming::ChangedSpace& edit) const {
    const bool restarts = edit.is_everything() && status_.may_restart;
    return !restarts && (meets(status_.in_waves, edit) || meets(status_.waiting_for_host, edit));
}

/// Edits that could only wait for a wave or for the host wait here, where it costs nothing.
bool Mailbox::edits_are_due() const {
    return has_free_edit_ || (status_.waiting_for_host != nullptr && host_took_edits_);
}

bool Mailbox::order_is_due() const {
    if (ordered_edits_ != nullptr) {
        return false;
    }
    if (health_ == Health::broken) {
        return retry_.is_due();
    }
    return view_is_due() || edits_are_due() || retry_.is_due();
}

View Mailbox::wanted_view() const {
    const std::lock_guard lock(mutex_);
    return pacer_.wanted();
}

TaskCounts Mailbox::task_counts() const {
    const std::lock_guard lock(mutex_);
    const std::size_t urgent = status_.waiting_small_edits;
    TaskCounts counts{urgent, status_.waiting - urgent, details_waiting_};
    if (order_is_due()) {
        ++(edits_are_due() ? counts.urgent : counts.normal);
    }
    return counts;
}

std::optional<Order> Mailbox::take_order() {
    const std::lock_guard lock(mutex_);
    if (!order_is_due()) {
        return std::nullopt;
    }
    const auto edits = std::make_shared<streaming::ChangeList>();
    Order order{.world = world_,
                .edits = edits,
                .retries = retry_.is_due(),
                .starts_over = health_ == Health::broken};
    if (order.starts_over || view_is_due()) {
        order.view = pacer_.take(status_.is_replacing);
    }
    // The world includes every edit so far, so all of them go along, blocked or not.
    std::swap(*edits, edits_);
    ordered_edits_ = edits;
    has_free_edit_ = false;
    host_took_edits_ = false;
    if (order.retries) {
        retry_.note_retry();
    }
    if (order.starts_over) {
        health_ = Health::recovering;
    }
    return order;
}

void Mailbox::finish_order() noexcept {
    const std::lock_guard lock(mutex_);
    KARST_ASSERT(ordered_edits_ != nullptr);
    ordered_edits_ = nullptr;
    if (health_ == Health::recovering) {
        health_ = Health::sound;
    }
    news_.notify_all();
}

void Mailbox::post(Report report) noexcept {
    const std::lock_guard lock(mutex_);
    const bool obstacles_have_changed = status_.in_waves != report.status.in_waves ||
                                        status_.waiting_for_host != report.status.waiting_for_host;
    status_ = std::move(report.status);
    if (obstacles_have_changed) {
        const std::span<const streaming::ChangedSpace> edits = edits_.entries();
        has_free_edit_ = std::any_of(edits.begin(), edits.end(),
                                     [&](const auto& edit) { return !would_be_blocked(edit); });
    }
    details_waiting_ = report.details_waiting;
    details_running_ = report.details_running;
    add_work(report.work, totals_);
    for (Delivery& delivery : report.deliveries) {
        delivery.plan = totals_.plans;
    }
    const bool has_news = !report.deliveries.empty() || !report.details.empty() || report.error;
    finished_.splice(finished_.end(), report.deliveries);
    details_.merge(report.details);
    if (report.error) {
        add_error(std::move(*report.error));
    }
    if (report.has_failed) {
        retry_.note_failure();
    }
    if (has_news || has_nothing_to_do()) {
        news_.notify_all();
    }
}

void Mailbox::post_breakdown(Error error) noexcept {
    const std::lock_guard lock(mutex_);
    add_error(std::move(error));
    health_ = Health::broken;
    pacer_.start_over();
    retry_.note_retry();  // In case it was the retry's order that could not be taken.
    retry_.note_failure();
    news_.notify_all();
}

void Mailbox::add_error(Error error) noexcept {
    if (errors_.size() < max_errors) {
        errors_.push_back(std::move(error));
    }
}

}  // namespace karst::terrain
