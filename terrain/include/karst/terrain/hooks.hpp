// A terrain's way into the host's log and profiler.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace karst {

enum class LogLevel : std::uint8_t { info, warning, error };

/// Any may be empty. None may throw, or call the terrain.
struct Hooks {
    /// Hears each error and warning that an Update holds, each finished commit, and the failure of
    /// the destructor's commit. It is called on the thread that uses the terrain.
    std::function<void(LogLevel, std::string_view message)> log;

    /// Called round each plan, chunk, detail texture, edit, update and commit, on the thread that
    /// does it. Zones nest. A name starts with "karst: ", and is a literal, so it may be kept.
    /// What begin_zone returns is passed to end_zone. Give both or neither.
    std::function<std::uint64_t(const char* name)> begin_zone;
    std::function<void(std::uint64_t token)> end_zone;
};

}  // namespace karst
