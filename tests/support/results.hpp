// Checking Results in tests.
#pragma once

#include <gtest/gtest.h>

#include <initializer_list>
#include <stdexcept>
#include <string_view>

#include "karst/core/result.hpp"

namespace karst::test {

/// The value of a Result. An error ends the test with its message.
template <class T>
T must(Result<T> result) {
    if (!result) {
        throw std::runtime_error(result.error().message);
    }
    if constexpr (!std::is_void_v<T>) {
        return std::move(*result);
    }
}

inline testing::AssertionResult mentions(std::string_view text,
                                         std::initializer_list<std::string_view> parts) {
    for (const std::string_view part : parts) {
        if (text.find(part) == std::string_view::npos) {
            return testing::AssertionFailure() << "'" << part << "' is not in: " << text;
        }
    }
    return testing::AssertionSuccess();
}

/// Whether the Result is an error whose message holds all of `parts`.
template <class T>
testing::AssertionResult fails_with(const Result<T>& result,
                                    std::initializer_list<std::string_view> parts) {
    if (result) {
        return testing::AssertionFailure() << "it succeeded";
    }
    return mentions(result.error().message, parts);
}

}  // namespace karst::test
