#include "world/src/volume.hpp"

#include "core/src/fail.hpp"
#include "world/src/loose_pieces.hpp"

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
        constexpr double limit = outermost_voxel;
        changed.add({glm::clamp(box.min, -limit, limit), glm::clamp(box.max, -limit, limit)});
    }
    return changed;
}

WorldState state_for(std::shared_ptr<const Generator> generator, const BlockSettings& blocks,
                     const SpaceSettings& space) {
    WorldState world{std::move(generator)};
    world.voxel_size = space.voxel_size;
    if (space.bounds) {
        world.bounds = WorldBounds(*space.bounds);
    }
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
        for (std::size_t layer = 0; layer < graph->surface_layers().size(); ++layer) {
            world.drawing.surfaces.push_back(&graph->surface_generator(layer));
        }
    }
    return world;
}

/// The blocks of LOD 0 that a draft changes.
ChangedSpace space_of(const EditDraft& draft) {
    ChangedSpace changed;
    for (const auto& [key, change] : draft.changes()) {
        if (key.lod == 0) {
            changed.add(VoxelRange::cube(key.index, block_shift).box());
        }
    }
    return changed;
}

}  // namespace

Volume::Volume(const VolumeSettings& settings, Listener listener)
    : listener_(std::move(listener)),
      layer_(std::make_shared<EditLayer>(settings.store)),
      blocks_(settings.blocks),
      space_(settings.space),
      rules_{.undiggable = settings.edits.undiggable},
      history_(settings.edits.undo_bytes) {
    WorldState first = state_for(settings.generator, blocks_, space_);
    first.edits = layer_->snapshot();
    rules_.channels = first.channels;
    rules_.precision = first.precision();
    state_ = std::make_shared<const WorldState>(std::move(first));
}

std::shared_ptr<const WorldState> Volume::state() const {
    const std::lock_guard lock(state_mutex_);
    return state_;
}

Moment Volume::moment() {
    const std::lock_guard lock(write_mutex_);
    return {state(), layer_->keys_to_commit()};
}

void Volume::publish(const std::shared_ptr<const WorldState>& next,
                     const ChangedSpace& changed) noexcept {
    std::shared_ptr<const WorldState> retired = next;  // Destroyed after the lock is released.
    {
        const std::lock_guard lock(state_mutex_);
        state_.swap(retired);
    }
    listener_(next, changed);
}

void Volume::install(const EditDraft& draft, const ChangedSpace& changed) {
    const auto next = std::make_shared<WorldState>(*state());
    next->edits = layer_->install(draft);
    publish(next, changed);
}

void Volume::set_generator(std::shared_ptr<const Generator> generator) {
    const auto next =
        std::make_shared<WorldState>(state_for(std::move(generator), blocks_, space_));
    const std::shared_ptr<const WorldState> retired = state();  // Destroyed outside the lock.
    const Precision precision = next->precision();
    const ChangedSpace changed = difference(*retired, *next);
    const std::lock_guard lock(write_mutex_);
    const std::shared_ptr<const WorldState> last = state();
    next->modifiers = last->modifiers;
    next->edits = last->edits;
    rules_.channels = next->channels;
    rules_.precision = precision;
    publish(next, changed);
}

Result<ModifierId> Volume::add_modifier(const Modifier& modifier) {
    const ModifierId id{last_modifier_ + 1};
    modifiers_.emplace(id, nullptr);
    Result<> placed = without_exceptions([&] { return set_modifier(id, &modifier); });
    if (!placed) {
        modifiers_.erase(id);
        return tl::unexpected(std::move(placed.error()));
    }
    ++last_modifier_;
    return id;
}

Result<> Volume::set_modifier(ModifierId id, const Modifier* modifier) {
    const auto found = modifiers_.find(id);
    if (found == modifiers_.end()) {
        return fail("there is no modifier ", static_cast<std::uint64_t>(id),
                    "; use an id that add_modifier() returned, and that has not been removed");
    }
    const modifiers::PlacedModifier::Pointer earlier = found->second;
    modifiers::PlacedModifier::Pointer placed;
    if (modifier != nullptr) {
        KARST_ASSIGN(placed, modifiers::PlacedModifier::create(id, *modifier, rules_.simd,
                                                               rules_.precision));
    }
    const std::lock_guard lock(write_mutex_);
    const auto next = std::make_shared<WorldState>(*state());
    ChangedSpace changed;
    if (earlier != nullptr) {
        next->modifiers.erase(*earlier);
        changed.add(earlier->stamp.reach());
    }
    if (placed != nullptr) {
        next->modifiers.insert(placed);
        changed.add(placed->stamp.reach());
        found->second = placed;
    } else {
        modifiers_.erase(found);
    }
    publish(next, changed);
    return {};
}

Result<EditResult> Volume::edit(const Edit& edit) {
    KARST_ASSIGN(PreparedEdit prepared, prepare_edit(*state(), edit, rules_));
    if (prepared.patches.empty()) {
        return std::move(prepared.result);
    }
    ChangedSpace changed;
    if (prepared.result.bounds) {
        changed.add(*prepared.result.bounds);
    }
    const std::lock_guard lock(write_mutex_);
    const std::shared_ptr<const WorldState> before = state();
    KARST_TRY(history_.record([&]() -> Result<Patches> {
        EditDraft draft(*before->edits);
        KARST_ASSIGN(Patches undo, draft.add(prepared.patches));
        install(draft, changed);
        return undo;
    }));
    return std::move(prepared.result);
}

Result<Detachment> Volume::detach_loose_pieces(const Box& box) {
    KARST_ASSIGN(LoosePieces found, find_loose_pieces(*state(), box, rules_.undiggable));
    Detachment detachment{std::move(found.pieces)};
    if (!detachment.pieces.empty()) {
        KARST_ASSIGN(detachment.result, edit(std::move(found.removal)));
    }
    return detachment;
}

Result<std::vector<Patches>> Volume::replay(std::span<const Patches> patches) {
    const std::shared_ptr<const WorldState> before = state();
    EditDraft draft(*before->edits);
    std::vector<Patches> reverse;
    for (std::size_t left = patches.size(); left > 0; --left) {
        KARST_ASSIGN(Patches way_back, draft.add(patches[left - 1]));
        reverse.push_back(std::move(way_back));
    }
    install(draft, space_of(draft));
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

Result<> Volume::add_underneath(const Patches& patches) {
    const std::lock_guard lock(write_mutex_);
    const std::shared_ptr<const WorldState> before = state();
    EditDraft draft(*before->edits);
    KARST_TRY(draft.add_underneath(patches));
    if (!draft.changes().empty()) {
        install(draft, space_of(draft));
    }
    return {};
}

}  // namespace karst::world
