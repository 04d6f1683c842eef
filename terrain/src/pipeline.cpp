#include "terrain/src/pipeline.hpp"

#include "core/src/fail.hpp"
#include "terrain/src/zone.hpp"

namespace karst::terrain {
namespace {

double seconds_since(Mailbox::Clock::time_point start) {
    return std::chrono::duration<double>(Mailbox::Clock::now() - start).count();
}

}  // namespace

template <class Step>
void Pipeline::change_and_post(const Step& step) noexcept {
    const std::lock_guard lock(mutex_);
    Report report;
    try {
        step(report);
        report.deliveries = schedule_.take_deliveries();
        for (Delivery& delivery : report.deliveries) {
            details_.note(delivery);
        }
    } catch (...) {
        report = {};
        break_down(current_exception_as_error());
    }
    report.status = schedule_.status();
    report.details_waiting = details_.waiting();
    report.details_running = details_.running();
    mailbox_.post(std::move(report));
}

/// The lock must be held.
void Pipeline::break_down(Error error) noexcept {
    schedule_.abandon();
    details_.clear();
    mailbox_.post_breakdown(std::move(error));
}

bool Pipeline::run_task() noexcept {
    const StandardFloats standard_floats;
    if (owes_a_job_.exchange(false) && build()) {
        return true;
    }
    return carry_out_order() || build() || bake_detail();
}

bool Pipeline::carry_out_order() {
    std::optional<Order> order;
    Result<> planned = without_exceptions([&]() -> Result<> {
        order = mailbox_.take_order();
        if (order) {
            plan(*order);
        }
        return {};
    });
    if (!planned) {
        change_and_post([&](Report& /*report*/) { break_down(std::move(planned.error())); });
    }
    if (order) {
        mailbox_.finish_order();
    }
    if (order && order->view) {
        setup_.moved();
    }
    return order || !planned;
}

void Pipeline::plan(const Order& order) {
    const Zone zone(*setup_.hooks, "karst: plan");
    const auto began = Mailbox::Clock::now();
    const int chunk_size = order.view ? order.view->lod.chunk_size : planner_.chunk_size();
    const auto is_vacant = [&](const Box& box) {
        return order.world->is_vacant(box, chunk_size, setup_.recipe.purpose);
    };
    if (order.starts_over) {
        planner_ = streaming::Planner(&stopped_);
    }
    Target target{.world = order.world,
                  .edits = *order.edits,
                  .retries = order.retries,
                  .starts_over = order.starts_over};
    const streaming::ChangedSpace changed = order.edits->joined();
    if (const std::optional<View>& view = order.view) {
        target.plan =
            Target::WholePlan{*view, planner_.plan(view->lod, view->viewers, is_vacant, changed)};
    } else {
        target.plan = planner_.revise(is_vacant, changed);
    }
    if (stopped_) {
        return;
    }
    SharedWorld retired;  // Destroyed after the lock is released.
    change_and_post([&](Report& report) {
        retired = schedule_.world();
        schedule_.aim_at(target);
        if (order.retries) {
            details_.retry_failed();
        }
        owes_a_job_ = schedule_.has_waiting_edits();
        report.work = {.plans = order.view ? 1U : 0U, .plan_seconds = seconds_since(began)};
    });
}

bool Pipeline::build() {
    std::optional<Assignment> assignment;
    change_and_post([&](Report& /*report*/) { assignment = schedule_.take_job(); });
    if (!assignment) {
        return false;
    }
    TerrainStats work{.built_chunks = 1};
    Result<BuiltChunk> built = without_exceptions([&] { return build(*assignment, work); });
    change_and_post([&](Report& report) {
        report.work = work;
        if (built) {
            schedule_.finish(assignment->job, std::move(*built));
            return;
        }
        report.has_failed = !*assignment->job.cancelled;
        if (report.has_failed && !assignment->has_failed_before) {
            report.error = std::move(built.error());
        }
        schedule_.finish(assignment->job, std::nullopt);
    });
    return true;
}

Result<BuiltChunk> Pipeline::build(const Assignment& assignment, TerrainStats& work) {
    const Zone zone(*setup_.hooks, "karst: build chunk");
    BuildReport report =
        build_chunk(assignment.world, assignment.job, assignment.chunk_size, setup_.recipe);
    work.generate_seconds = report.generating.count();
    work.mesh_seconds = report.meshing.count();
    if (report.error) {
        return tl::unexpected(std::move(*report.error));
    }
    BuiltChunk built{assignment.job.chunk, std::move(report.contents)};
    if (ChunkMesh& chunk = built.contents.shown; chunk.mesh != nullptr) {
        // The two streams of a terrain use odd and even numbers.
        const bool is_drawn = setup_.recipe.purpose == world::Purpose::drawing;
        chunk.id = ChunkId{2 * ++chunks_built_ - (is_drawn ? 1 : 0)};
        built.summary = {chunk.id, chunk.triangle_count(), chunk.byte_size()};
    }
    if (setup_.notes_ground && built.chunk.key.lod == 0) {
        built.ground = std::make_shared<const world::WorldState>(assignment.world->unedited());
    }
    return built;
}

bool Pipeline::bake_detail() {
    DetailQueue::JobPointer job;
    change_and_post([&](Report& /*report*/) { job = details_.take_job(); });
    if (job == nullptr) {
        return false;
    }
    const auto began = Mailbox::Clock::now();
    Result<Details> baked = without_exceptions([&]() -> Result<Details> {
        const Zone zone(*setup_.hooks, "karst: bake detail");
        KARST_ASSIGN(auto texture, job->bake(job->cancelled));
        return Details{{job->chunk, ChunkDetail{job->key, job->chunk, std::move(texture)}}};
    });
    change_and_post([&](Report& report) {
        report.work.detail_seconds = seconds_since(began);
        report.has_failed = !baked && !job->cancelled;
        if (baked && !job->cancelled) {
            report.details = std::move(*baked);
        } else if (report.has_failed && !job->has_failed_before) {
            report.error = std::move(baked.error());
        }
        details_.finish(job, !baked);
    });
    return true;
}

}  // namespace karst::terrain
