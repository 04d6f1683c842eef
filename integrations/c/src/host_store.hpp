// A karst_store as a Store.
#pragma once

#include "integrations/c/src/callbacks.hpp"
#include "karst/streaming/store.hpp"

namespace karst::capi {

[[nodiscard]] Result<std::shared_ptr<Store>> wrap_store(const karst_store& given,
                                                        HostContexts& contexts);

}  // namespace karst::capi
