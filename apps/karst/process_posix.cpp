#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "process.hpp"

namespace karst::cli {

std::vector<std::string> start_process(int argc, char** argv) {
    // Past a limit on file size, a write should fail with an error, not end the program.
    std::signal(SIGXFSZ, SIG_IGN);
    return {argv + std::min(argc, 1), argv + argc};
}

bool errors_go_to_a_terminal() {
    return isatty(STDERR_FILENO) != 0;
}

}  // namespace karst::cli
