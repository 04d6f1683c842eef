// Makes allocations and syncs fail on the calling thread.
#pragma once

namespace karst::test {

struct SystemFaults {
    long allocations_left = -1;        ///< The one after these fails. Negative for never.
    bool stays_out_of_memory = false;  ///< Whether all later ones fail too.
    bool has_refused_memory = false;

    int folder_sync_errno = 0;  ///< What fsync() fails with, unless it is 0.
    int file_sync_errno = 0;
};

[[nodiscard]] SystemFaults& system_faults();

}  // namespace karst::test
