// Saves as folders of region files; docs/save-format.md has the bytes.
#pragma once

#include "karst/streaming/folder.hpp"
#include "karst/streaming/store.hpp"

namespace karst {

enum class SaveAccess : std::uint8_t {
    read,   ///< Commits fail, and the folder is never changed.
    write,  ///< Creates the save if there is none. Fails while another writer has it open.
};

[[nodiscard]] Result<std::shared_ptr<Store>> open_save(std::shared_ptr<Folder> folder,
                                                       SaveAccess access = SaveAccess::write);

[[nodiscard]] inline Result<std::shared_ptr<Store>> open_save(
    const std::filesystem::path& path, SaveAccess access = SaveAccess::write) {
    return open_save(system_folder(path), access);
}

struct SaveReport {
    std::uint64_t commits = 0;
    std::size_t blocks = 0;           ///< Those that are sound, over all LODs.
    std::uint64_t bytes = 0;          ///< Of the files in use.
    std::vector<std::string> damage;  ///< Each names a file, and the block if it is known.
};

/// Reads every block, and checks that the coarse LODs agree with LOD 0.
[[nodiscard]] Result<SaveReport> check_save(const std::shared_ptr<Folder>& folder);

/// Keeps what is sound. Damaged files are first copied to NAME.damaged; damaged blocks of LOD 0
/// then follow the generator again, and coarser ones are rebuilt. Reports what it found.
[[nodiscard]] Result<SaveReport> repair_save(const std::shared_ptr<Folder>& folder);

/// Rewrites the files without their free space. Like a commit, it is safe to interrupt.
[[nodiscard]] Result<SaveReport> compact_save(const std::shared_ptr<Folder>& folder);

}  // namespace karst
