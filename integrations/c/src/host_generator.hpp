// A karst_generator as a Generator.
#pragma once

#include "integrations/c/src/callbacks.hpp"
#include "karst/generators/generator.hpp"

namespace karst::capi {

[[nodiscard]] Result<std::shared_ptr<const Generator>> wrap_generator(const karst_generator& given,
                                                                      HostContexts& contexts);
[[nodiscard]] Result<std::shared_ptr<const Generator>> wrap_generator(
    const karst_double_generator& given, HostContexts& contexts);

}  // namespace karst::capi
