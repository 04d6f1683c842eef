// A C host's own kinds of node.
#pragma once

#include <span>

#include "integrations/c/src/callbacks.hpp"
#include "karst/graph/custom_node.hpp"

namespace karst::capi {

/// Null if there are none. `nodes` may then be null too.
[[nodiscard]] Result<std::shared_ptr<const CustomNodes>> wrap_nodes(const karst_custom_node* nodes,
                                                                    std::size_t count,
                                                                    HostContexts& contexts);

}  // namespace karst::capi
