// What edits, updates and loose pieces all give to C.
#pragma once

#include <span>

#include "karst/core/mesh.hpp"
#include "karst/core/result.hpp"
#include "karst/karst.h"
#include "karst/modifiers/edit.hpp"

namespace karst::capi {

[[nodiscard]] karst_edit_result to_c_result(const EditResult& result);

/// `array` is a karst_array.
[[nodiscard]] Result<> put_array(const Mesh& mesh, std::span<const karst_instance> instances,
                                 int array, const void*& items, std::size_t& count);

}  // namespace karst::capi
