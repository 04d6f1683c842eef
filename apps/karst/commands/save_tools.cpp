// karst check and karst compact.
#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "karst/streaming/save.hpp"

namespace karst::cli {
namespace {

void print_summary(const Folder& folder, const SaveReport& report) {
    std::cout << folder.name() << ": " << report.blocks << " sound blocks, " << report.bytes
              << " bytes, commit " << report.commits << '\n';
}

}  // namespace

Result<> run(const CheckOptions& options) {
    const std::shared_ptr<Folder> folder = system_folder(options.save);
    KARST_ASSIGN(SaveReport report, options.repair ? repair_save(folder) : check_save(folder));
    for (const std::string& fault : report.damage) {
        std::cout << "damaged: " << fault << '\n';
    }
    if (options.repair && !report.damage.empty()) {
        std::cout << "repaired; the damaged files are kept as *.damaged\n";
        KARST_ASSIGN(report, check_save(folder));
    }
    print_summary(*folder, report);
    if (!report.damage.empty()) {
        return fail(ErrorCode::damaged, folder->name(), ": the save is damaged, first in ",
                    report.damage.front(), "; --repair keeps what is sound");
    }
    return {};
}

Result<> run(const CompactOptions& options) {
    const std::shared_ptr<Folder> folder = system_folder(options.save);
    KARST_ASSIGN(const SaveReport report, compact_save(folder));
    print_summary(*folder, report);
    return {};
}

}  // namespace karst::cli
