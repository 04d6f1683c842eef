// A Generator that runs a KarstGeneratorScript.
#pragma once

#include <memory>

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/generators/generator.hpp"

namespace karst::godot {

/// The resource's properties are read now. Its _generate_block() is called from many threads.
[[nodiscard]] std::shared_ptr<const Generator> make_script_generator(const Variant& resource);

}  // namespace karst::godot
