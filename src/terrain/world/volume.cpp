#include "terrain/world/volume.hpp"

#include "core/fail.hpp"

namespace karst::terrain {

using streaming::ChangedSpace;
using streaming::Patches;

Volume::Volume(const TerrainSettings& settings, Listener listener)
    : listener_(std::move(listener)),
      layer_(std::make_shared<streaming::EditLayer>(settings.save.store)),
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

void Volume::set_generator(std::shared_ptr<const Generator> generator) {
    rules_.channels = generator ? generator->channels() : ChannelSet{.sdf = true};
    ChangedSpace changed;
    changed.add_everything();
    const std::shared_ptr<const WorldState> retired = state();  // Destroyed outside the lock.
    const std::lock_guard lock(write_mutex_);
    advance(changed, [&](WorldState& next) {
        next.generator = std::move(generator);
        next.channels = rules_.channels;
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
            changed.add(VoxelRange::cube(key.index, streaming::block_shift).box());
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
    KARST_ASSIGN(const streaming::KeyedBlocks edited,
                 state()->edited_blocks({voxels.first, voxels.size()}));
    for (const auto& [key, block] : edited) {
        streaming::spare_edited(*block, prepared.patches[key]);
    }
    std::erase_if(prepared.patches, [](const auto& entry) {
        return entry.second.channels == streaming::BlockPatch{}.channels;
    });
    if (!prepared.patches.empty()) {
        KARST_TRY(replay({&prepared.patches, 1}));
    }
    return {};
}

}  // namespace karst::terrain
