// Remembering what a slow generator has made.
#pragma once

#include <cstddef>
#include <memory>

#include "karst/generators/generator.hpp"

namespace karst {

/// The same generator, which keeps the blocks that it made last, up to about `max_bytes`. It pays
/// when a generator is slow and one place is queried, edited or remeshed again and again.
[[nodiscard]] std::shared_ptr<const Generator> with_cache(
    std::shared_ptr<const Generator> generator, std::size_t max_bytes);

}  // namespace karst
