// The command's arguments, its standard streams and the desktop, alike on every system.
#pragma once

#include <string>
#include <vector>

namespace karst::cli {

/// Call it first. The standard streams then take UTF-8, and pass bytes to files and pipes as they
/// are. Returns the arguments in UTF-8, without the program's name.
[[nodiscard]] std::vector<std::string> start_process(int argc, char** argv);

/// Whether standard error is a terminal that can erase a line.
[[nodiscard]] bool errors_go_to_a_terminal();

/// Asks the desktop to show a web address, and does not wait. Returns false if it cannot ask.
[[nodiscard]] bool open_in_browser(const std::string& url);

}  // namespace karst::cli
