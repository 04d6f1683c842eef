// Where the ground may no longer be what the generator makes.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "karst/modifiers/modifier.hpp"
#include "karst/streaming/store.hpp"

namespace karst::viewer {

/// The store knows of the edits that were committed. For later ones, it keeps a box for each step
/// of the terrain's history.
class ChangedGround {
public:
    ChangedGround() = default;
    ChangedGround(std::shared_ptr<const Store> save, std::span<const Modifier> modifiers);

    /// The next add() starts a step, and those after it join that.
    void begin_step() { is_in_step_ = false; }
    void add(const Box& box);

    // Call these when the terrain has taken such a step.
    void undo();
    void redo();

    [[nodiscard]] bool touches(const Box& box) const;

private:
    std::shared_ptr<const Store> save_;
    std::vector<Box> modifiers_;
    std::vector<Box> steps_;
    std::size_t done_ = 0;  ///< The steps from here on are undone.
    bool is_in_step_ = false;
};

}  // namespace karst::viewer
