// Naming the things that a program adds to a document.
#pragma once

#include <string>
#include <unordered_map>

#include "core/src/text.hpp"

namespace karst::graph {

/// Hands out names that differ by more than letter case.
class UniqueNames {
public:
    /// `wanted` if it is free, else `wanted` with a number.
    [[nodiscard]] std::string claim(const std::string& wanted) {
        std::size_t& uses = uses_[lower_case(wanted)];
        if (uses++ == 0) {
            return wanted;
        }
        return claim(concat(wanted, '_', uses));
    }

    /// Marks a name as taken.
    void reserve(std::string_view name) { uses_.try_emplace(lower_case(name), 1); }

private:
    std::unordered_map<std::string, std::size_t> uses_;
};

}  // namespace karst::graph
