#include "terrain/src/pipeline.hpp"

namespace karst::terrain {

bool Pipeline::run_task() {
    if (std::optional<Order> order = mailbox_.take_order()) {
        plan(std::move(*order));
        return true;
    }
    return build();
}

void Pipeline::plan(Order order) {
    const auto began = Mailbox::Clock::now();
    planner_.forget(order.changed, order.lod.chunk_size);
    const auto vacant = [&](const Box& box) {
        return order.world->is_vacant(box, recipe_.purpose);
    };
    const auto aim = [&](double horizon, bool is_whole) {
        const Target target{planner_.plan(order.lod, order.viewers, vacant, horizon, &stopped_),
                            order.viewers, order.lod.chunk_size, order.version,
                            std::exchange(order.changed, {})};
        if (stopped_) {
            return;
        }
        // The old one leaves outside the lock.
        std::shared_ptr<const world::WorldState> world = order.world;
        const std::lock_guard lock(mutex_);
        world_.swap(world);
        chunk_size_ = target.chunk_size;
        schedule_.aim_at(target);
        const std::chrono::duration<double> elapsed = Mailbox::Clock::now() - began;
        post({.work = is_whole ? TerrainStats{.plans = 1, .plan_seconds = elapsed.count()}
                               : TerrainStats{}});
    };
    // The first plan is by far the longest, so other workers start on the near ground meanwhile.
    if (std::exchange(is_first_plan_, false)) {
        aim(order.lod.lod_distance, false);
        moved_();
    }
    aim(max_coordinate, true);
    if (order.has_moved) {
        moved_();
    }
}

bool Pipeline::build() {
    std::unique_lock lock(mutex_);
    const std::optional<Job> job = schedule_.take_job();
    if (!job) {
        return false;
    }
    std::shared_ptr<const world::WorldState> world = world_;
    const int chunk_size = chunk_size_;
    post({});
    lock.unlock();

    BuildReport built = build_chunk(world, *job, chunk_size, recipe_);
    world.reset();

    lock.lock();
    schedule_.finish(*job, std::move(built.contents));
    post({.error = *job->cancelled ? std::nullopt : std::move(built.error),
          .work = {.built_chunks = 1,
                   .generate_seconds = built.generating.count(),
                   .mesh_seconds = built.meshing.count()}});
    return true;
}

void Pipeline::post(Report report) {
    report.deliveries = schedule_.take_deliveries();
    report.status = schedule_.status();
    mailbox_.post(std::move(report));
}

}  // namespace karst::terrain
