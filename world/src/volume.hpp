// A world's voxels as they are now, and the ways to change them.
#pragma once

#include <functional>
#include <mutex>

#include "karst/world/settings.hpp"
#include "streaming/src/changed_space.hpp"
#include "world/src/edit_runner.hpp"
#include "world/src/history.hpp"

namespace karst::world {

struct VolumeSettings {
    std::shared_ptr<const Generator> generator;
    std::shared_ptr<const Store> store;
    EditSettings edits;
    BlockSettings blocks;
};

/// It knows nothing of viewers or meshes. One thread at a time may change it; state() and
/// keep_generated() may be called from any.
class Volume {
public:
    /// Hears of each change, in order, under a lock.
    using Listener =
        std::function<void(std::shared_ptr<const WorldState>, const streaming::ChangedSpace&)>;

    Volume(const VolumeSettings& settings, Listener listener);

    [[nodiscard]] std::shared_ptr<const WorldState> state() const;
    [[nodiscard]] EditLayer& layer() const { return *layer_; }
    [[nodiscard]] History& history() { return history_; }

    /// Calls `look` with the state, while no change is being announced.
    void with_state(const std::function<void(std::shared_ptr<const WorldState>)>& look);

    void set_generator(std::shared_ptr<const Generator> generator);

    [[nodiscard]] Result<ModifierId> add_modifier(const Modifier& modifier);
    /// Without a modifier, removes it.
    [[nodiscard]] Result<> set_modifier(ModifierId id, const Modifier* modifier);

    [[nodiscard]] Result<EditResult> edit(const Edit& edit);
    [[nodiscard]] Result<bool> undo();
    [[nodiscard]] Result<bool> redo();

    /// Freezes the voxels of a box that are not edited yet, outside the history.
    [[nodiscard]] Result<> keep_generated(const Box& box);

private:
    /// Makes the next state from a copy of the last. `write_mutex_` must be held.
    void advance(const streaming::ChangedSpace& changed,
                 const std::function<void(WorldState&)>& change);
    Result<std::vector<Patches>> replay(std::span<const Patches> patches);

    const Listener listener_;
    const std::shared_ptr<EditLayer> layer_;
    const BlockSettings blocks_;
    modifiers::StrokeRules rules_;
    History history_;
    std::unordered_map<ModifierId, modifiers::PlacedModifier::Pointer> modifiers_;
    std::uint64_t last_modifier_ = 0;

    std::mutex write_mutex_;
    mutable std::mutex state_mutex_;
    std::shared_ptr<const WorldState> state_ = std::make_shared<WorldState>();
};

}  // namespace karst::world
