#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"

namespace karst::cli {

Result<> run(const EditOptions& options) {
    if (options.world.save.empty() || options.world.script.empty()) {
        return fail("--save or --script is empty; give a folder and a file");
    }
    KARST_ASSIGN(const Stage stage, Stage::open(options.world));
    int count = 0;
    KARST_TRY(stage.make_terrain([&] {
        std::cout << "committed " << ++count << '\n' << std::flush;
    }));
    return {};
}

}  // namespace karst::cli
