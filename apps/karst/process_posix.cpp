#include <spawn.h>
#include <unistd.h>

#include <array>

#include <algorithm>
#include <csignal>

#include "process.hpp"

#ifdef __APPLE__
extern char** environ;
#endif

namespace karst::cli {

std::vector<std::string> start_process(int argc, char** argv) {
    // Past a limit on file size, a write should fail with an error, not end the program.
    std::signal(SIGXFSZ, SIG_IGN);
    return {argv + std::min(argc, 1), argv + argc};
}

bool errors_go_to_a_terminal() {
    return isatty(STDERR_FILENO) != 0;
}

bool open_in_browser(const std::string& url) {
#ifdef __APPLE__
    std::string opener = "open";
#else
    std::string opener = "xdg-open";
#endif
    std::string address = url;
    const std::array<char*, 3> arguments{opener.data(), address.data(), nullptr};
    // In a process group of its own, a browser that it starts outlives our Ctrl+C.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    pid_t child = 0;
    const int error =
        posix_spawnp(&child, opener.c_str(), nullptr, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    return error == 0;
}

}  // namespace karst::cli
