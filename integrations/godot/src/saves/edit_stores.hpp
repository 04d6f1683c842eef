// Where a terrain node's edits are.
//
// Three saves lie on top of each other: that of the world file, the ground that was sculpted in the
// editor, and the player's. Only the top one is written. In the editor, that is the sculpted one.
#pragma once

#include "integrations/godot/src/binding/classes.hpp"
#include "integrations/godot/src/saves/memory_folder.hpp"
#include "karst/streaming/store.hpp"

namespace karst::godot {

/// KarstNativeStores: the upper two saves. It outlives a restart of the terrain, so edits do too.
/// A save in memory comes and goes as a Dictionary from file names to PackedByteArrays.
class EditStores final : public KeepsErrors {
public:
    static void bind();

    /// All three. `worlds` may be null.
    [[nodiscard]] std::shared_ptr<Store> on_top_of(std::shared_ptr<const Store> worlds) const;

private:
    /// `folder` is a path of the operating system, or empty to keep the player's edits in memory.
    bool open_to_play(const Variant& sculpted_files, const std::string& folder);
    bool open_to_sculpt(const Variant& sculpted_files);

    /// As of the last commit, without their free space.
    [[nodiscard]] Variant get_sculpted_files() const;

    std::shared_ptr<MemoryFolder> sculpted_folder_;
    std::shared_ptr<Store> store_;
};

/// Opens such a Dictionary for reading. Null if it is empty.
[[nodiscard]] std::shared_ptr<Store> open_files(const std::string& name, const Variant& files);

}  // namespace karst::godot
