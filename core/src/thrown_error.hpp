// An Error on its way through code that can only throw, such as a Generator.
#pragma once

#include <stdexcept>

#include "karst/core/result.hpp"

namespace karst {

/// without_exceptions() turns it back into the same error.
class ThrownError : public std::runtime_error {
public:
    explicit ThrownError(const Error& error)
        : std::runtime_error(error.message), code_(error.code) {}

    [[nodiscard]] Error error() const { return {what(), code_}; }

private:
    ErrorCode code_;
};

}  // namespace karst
