// A save that is only read, with later edits on top of it in memory.
#pragma once

#include "karst/streaming/store.hpp"

namespace karst::formats {

[[nodiscard]] std::shared_ptr<Store> with_edits_in_memory(std::shared_ptr<const Store> base);

}  // namespace karst::formats
