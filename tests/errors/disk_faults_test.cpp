// The codes of a POSIX system's failures to sync and to write.
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "errors/codes.hpp"
#include "support/graphs.hpp"

/// It syncs nothing, since these tests lose no power.
extern "C" int fsync(int fd) {
    struct stat status {};
    if (fstat(fd, &status) != 0) {
        return -1;
    }
    const karst::test::SystemFaults& faults = karst::test::system_faults();
    errno = S_ISDIR(status.st_mode) ? faults.folder_sync_errno : faults.file_sync_errno;
    return errno == 0 ? 0 : -1;
}

namespace karst::test {
namespace {

TEST_F(Codes, ABadDiskIsNoLock) {
    system_faults().folder_sync_errno = EIO;
    const auto on_a_bad_disk = open_save(save);
    EXPECT_TRUE(fails_as(ErrorCode::other, on_a_bad_disk));
    EXPECT_FALSE(fails_with(on_a_bad_disk, {"lock"}));
}

TEST_F(Codes, SavesWorkWhereFoldersCannotBeSyncedButNotWhereFilesCannot) {
    system_faults().folder_sync_errno = EINVAL;
    make_save("bytes");
    EXPECT_EQ(must(read_save()), "bytes");
    system_faults().file_sync_errno = EINVAL;
    EXPECT_TRUE(fails_as(ErrorCode::other, must(open_save(save))->commit({})));
}

TEST_F(Codes, NoRoomAQuotaAndASizeLimitAreAFullDisk) {
    constexpr ErrorCode code = ErrorCode::disk_full;
    const auto store = must(open_save(save));
    for (const int cause : {ENOSPC, EDQUOT}) {
        system_faults().file_sync_errno = cause;
        EXPECT_TRUE(fails_as(code, store->commit(std::vector<Record>{{{}, "bytes"}})));
        EXPECT_TRUE(fails_as(code, open_save(folder.path / "other")));
    }

    rlimit before{};
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit tiny{8, before.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &tiny);
    const Result<> saved = save_graph(formula_graph("y"), folder.path / "g.json");
    setrlimit(RLIMIT_FSIZE, &before);
    std::signal(SIGXFSZ, handler);
    EXPECT_TRUE(fails_as(code, saved));
}

}  // namespace
}  // namespace karst::test
