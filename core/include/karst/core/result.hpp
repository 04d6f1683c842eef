// How Karst reports failure: no exception crosses its interface.
#pragma once

#include <string>
#include <tl/expected.hpp>

namespace karst {

/// What went wrong, where, and what to do about it, ready to show to a person.
struct Error {
    std::string message;
};

/// A value or an Error.
template <class T = void>
using Result = tl::expected<T, Error>;

}  // namespace karst
