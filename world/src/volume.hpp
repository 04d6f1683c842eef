// A world's voxels as they are now, and the ways to change them.
#pragma once

#include <functional>
#include <mutex>

#include "karst/world/loose_piece.hpp"
#include "karst/world/settings.hpp"
#include "streaming/src/changed_space.hpp"
#include "world/src/edit_draft.hpp"
#include "world/src/edit_runner.hpp"
#include "world/src/history.hpp"

namespace karst::world {

struct VolumeSettings {
    std::shared_ptr<const Generator> generator;
    std::shared_ptr<const Store> store;
    EditSettings edits;
    BlockSettings blocks;
    SpaceSettings space;
};

/// A world at one moment, and the blocks in which it may then have differed from its store.
struct Moment {
    std::shared_ptr<const WorldState> world;
    std::vector<ChunkKey> unsaved;
};

/// Every change makes a new WorldState, which readers pick up when they like. A change that fails,
/// by an error or an exception, has changed nothing.
///
/// It knows nothing of viewers or meshes, and all its lengths are in voxels. One thread at a time
/// may change it; state(), moment() and add_underneath() may be called from any.
class Volume {
public:
    /// Hears of each change, in order, under a lock. It must not throw.
    using Listener =
        std::function<void(std::shared_ptr<const WorldState>, const streaming::ChangedSpace&)>;

    Volume(const VolumeSettings& settings, Listener listener);

    [[nodiscard]] std::shared_ptr<const WorldState> state() const;
    [[nodiscard]] Moment moment();
    [[nodiscard]] EditLayer& layer() const { return *layer_; }
    [[nodiscard]] History& history() { return history_; }

    /// Calls `visit` with the state, while no change is being announced.
    template <class Visit>
    void with_state(const Visit& visit) {
        const std::lock_guard lock(write_mutex_);
        visit(state());
    }

    void set_generator(std::shared_ptr<const Generator> generator);

    [[nodiscard]] Result<ModifierId> add_modifier(const Modifier& modifier);
    /// Without a modifier, removes it.
    [[nodiscard]] Result<> set_modifier(ModifierId id, const Modifier* modifier);

    [[nodiscard]] Result<EditResult> edit(const Edit& edit);
    [[nodiscard]] Result<Detachment> detach_loose_pieces(const Box& box);
    [[nodiscard]] Result<bool> undo();
    [[nodiscard]] Result<bool> redo();

    /// Applies patches to the voxels that have no edit, outside the history.
    [[nodiscard]] Result<> add_underneath(const Patches& patches);

private:
    // These need `write_mutex_`.
    void install(const EditDraft& draft, const streaming::ChangedSpace& changed);
    void publish(const std::shared_ptr<const WorldState>& next,
                 const streaming::ChangedSpace& changed) noexcept;
    Result<std::vector<Patches>> replay(std::span<const Patches> patches);

    const Listener listener_;
    const std::shared_ptr<EditLayer> layer_;
    const BlockSettings blocks_;
    const SpaceSettings space_;
    modifiers::StrokeRules rules_;
    History history_;
    std::unordered_map<ModifierId, modifiers::PlacedModifier::Pointer> modifiers_;
    std::uint64_t last_modifier_ = 0;

    std::mutex write_mutex_;  ///< Held from reading the state to replacing it.
    mutable std::mutex state_mutex_;
    std::shared_ptr<const WorldState> state_;
};

}  // namespace karst::world
