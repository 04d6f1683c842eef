#include "world/src/volume.hpp"

#include "core/src/fail.hpp"

namespace karst::world {

using streaming::ChangedSpace;

namespace {

/// Only two graphs can be compared.
ChangedSpace difference(const WorldState& before, const WorldState& after) {
    const auto graph_of = [](const Generator* generator) {
        return generator != nullptr && generator->as_graph() == generator ? generator->as_graph()
                                                                          : nullptr;
    };
    const GraphGenerator* const old_graph = graph_of(before.generator.get());
    const GraphGenerator* const new_graph = graph_of(after.generator.get());
    std::optional<std::vector<Box>> voxels;
    std::optional<std::vector<Box>> instances;
    if (old_graph != nullptr && new_graph != nullptr) {
        voxels = old_graph->difference_from(*new_graph);
        instances = Scatter(*old_graph).difference_from(Scatter(*new_graph));
    }
    ChangedSpace changed;
    if (!voxels || !instances) {
        changed.add_everything();
        return changed;
    }
    voxels->insert(voxels->end(), instances->begin(), instances->end());
    for (const Box& box : *voxels) {
        constexpr double limit = 4.0 * max_coordinate;
        changed.add({glm::clamp(box.min, -limit, limit), glm::clamp(box.max, -limit, limit)});
    }
    return changed;
}

WorldState state_for(std::shared_ptr<const Generator> generator, const BlockSettings& blocks) {
    WorldState world{std::move(generator)};
    world.channels = world.generator ? world.generator->channels() : ChannelSet{.sdf = true};
    if (blocks.library != nullptr || (world.channels.type && !world.channels.sdf)) {
        world.channels.sdf = false;
        world.channels.type = true;
        world.drawing.blocks = blocks.library ? blocks.library : BlockLibrary::plain();
        world.drawing.merge_faces = blocks.merge_faces;
        world.collision.blocks = world.drawing.blocks->for_collision();
    }
    if (const GraphGenerator* const graph =
            world.generator ? world.generator->as_graph() : nullptr) {
        if (const Scatter scatter(*graph); !scatter.layers().empty()) {
            world.drawing.scatter = scatter;
            world.collision.scatter = scatter.for_collision();
        }
    }
    return world;
}

}  // namespace

Volume::Volume(const VolumeSettings& settings, Listener listener)
    : listener_(std::move(listener)),
      layer_(std::make_shared<EditLayer>(settings.store)),
      blocks_(settings.blocks),
      rules_{.undiggable = settings.edits.undiggable},
      history_(settings.edits.undo_bytes) {
    set_generator(settings.generator);
}

std::shared_ptr<const WorldState> Volume::state() const {
    const std::lock_guard lock(state_mutex_);
    return state_;
}

void Volume::advance(const ChangedSpace& changed, const std::function<void(WorldState&)>& change) {
    const std::shared_ptr<const WorldState> last = state();
    const auto next = std::make_shared<WorldState>(*last);
    next->edits = layer_->snapshot();
    if (change) {
        change(*next);
    }
    {
        const std::lock_guard lock(state_mutex_);
        state_ = next;
    }
    listener_(next, changed);
}

void Volume::with_state(const std::function<void(std::shared_ptr<const WorldState>)>& look) {
    const std::lock_guard lock(write_mutex_);
    look(state());
}

void Volume::set_generator(std::shared_ptr<const Generator> generator) {
    WorldState made = state_for(std::move(generator), blocks_);
    rules_.channels = made.channels;
    const std::shared_ptr<const WorldState> retired = state();  // Destroyed outside the lock.
    const ChangedSpace changed = difference(*retired, made);
    const std::lock_guard lock(write_mutex_);
    advance(changed, [&](WorldState& next) {
        made.modifiers = std::move(next.modifiers);
        made.edits = std::move(next.edits);
        next = std::move(made);
    });
}

Result<ModifierId> Volume::add_modifier(const Modifier& modifier) {
    const ModifierId id{++last_modifier_};
    modifiers_.emplace(id, nullptr);
    return set_modifier(id, &modifier).map([&] { return id; }).or_else([&](const Error& /*error*/) {
        modifiers_.erase(id);
    });
}

Result<> Volume::set_modifier(ModifierId id, const Modifier* modifier) {
    const auto found = modifiers_.find(id);
    if (found == modifiers_.end()) {
        return fail("there is no modifier ", static_cast<std::uint64_t>(id),
                    "; use an id that add_modifier() returned, and that has not been removed");
    }
    modifiers::PlacedModifier::Pointer placed;
    if (modifier != nullptr) {
        KARST_ASSIGN(placed, modifiers::PlacedModifier::create(id, *modifier, rules_.simd));
    }
    const modifiers::PlacedModifier::Pointer earlier = std::exchange(found->second, placed);
    if (placed == nullptr) {
        modifiers_.erase(found);
    }
    ChangedSpace changed;
    for (const auto& version : {earlier, placed}) {
        if (version != nullptr) {
            changed.add(version->stamp.reach());
        }
    }
    const std::lock_guard lock(write_mutex_);
    advance(changed, [&](WorldState& next) {
        if (earlier != nullptr) {
            next.modifiers.erase(*earlier);
        }
        if (placed != nullptr) {
            next.modifiers.insert(placed);
        }
    });
    return {};
}

Result<EditResult> Volume::edit(const Edit& edit) {
    KARST_ASSIGN(PreparedEdit prepared, prepare_edit(*state(), edit, rules_));
    if (!prepared.patches.empty()) {
        ChangedSpace changed;
        if (prepared.result.bounds) {
            changed.add(*prepared.result.bounds);
        }
        const std::lock_guard lock(write_mutex_);
        KARST_ASSIGN(std::vector<Patches> undo, layer_->apply({&prepared.patches, 1}));
        history_.record(std::move(undo.front()));
        advance(changed, {});
    }
    return std::move(prepared.result);
}

Result<std::vector<Patches>> Volume::replay(std::span<const Patches> patches) {
    ChangedSpace changed;
    for (const Patches& step : patches) {
        for (const auto& [key, patch] : step) {
            changed.add(VoxelRange::cube(key.index, block_shift).box());
        }
    }
    KARST_ASSIGN(std::vector<Patches> reverse, layer_->apply(patches));
    advance(changed, {});
    return reverse;
}

Result<bool> Volume::undo() {
    const std::lock_guard lock(write_mutex_);
    return history_.undo([this](std::span<const Patches> patches) { return replay(patches); });
}

Result<bool> Volume::redo() {
    const std::lock_guard lock(write_mutex_);
    return history_.redo([this](std::span<const Patches> patches) { return replay(patches); });
}

Result<> Volume::keep_generated(const Box& box) {
    const std::shared_ptr<const WorldState> world = state();
    KARST_ASSIGN(PreparedEdit prepared,
                 prepare_edit(*world, Freeze{box}, {world->channels, {}, world->simd}));

    // The host may have edited these voxels meanwhile.
    const std::lock_guard lock(write_mutex_);
    const VoxelRange voxels = VoxelRange::inside(box);
    KARST_ASSIGN(const KeyedBlocks edited, state()->edited_blocks({voxels.first, voxels.size()}));
    for (const auto& [key, block] : edited) {
        streaming::spare_edited(*block, prepared.patches[key]);
    }
    std::erase_if(prepared.patches,
                  [](const auto& entry) { return entry.second.channels == BlockPatch{}.channels; });
    if (!prepared.patches.empty()) {
        KARST_TRY(replay({&prepared.patches, 1}));
    }
    return {};
}

}  // namespace karst::world
