// The types of karst::streaming that edits are made of.
#pragma once

#include "streaming/src/blocks/edit_block.hpp"

namespace karst::world {

namespace stored = streaming::stored;
using streaming::block_shift;
using streaming::BlockPatch;
using streaming::EditBlock;
using streaming::KeyedBlocks;
using streaming::Patches;

}  // namespace karst::world
