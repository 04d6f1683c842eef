// Files of the operating system, with what a save needs beyond the standard library: positioned
// reads and writes, syncs and a lock. Each system has its own source file.
#pragma once

#include "karst/streaming/folder.hpp"

namespace karst::streaming {

/// The system lets go of a lock when the file is closed, however the process ends.
[[nodiscard]] Result<std::unique_ptr<File>> open_system_file(const std::filesystem::path& path,
                                                             Folder::Access access);

/// Some file systems, such as network shares, cannot sync a folder. Its names are then as durable
/// as they can be made, so that is no failure.
[[nodiscard]] Result<> sync_system_folder(const std::filesystem::path& path);

}  // namespace karst::streaming
