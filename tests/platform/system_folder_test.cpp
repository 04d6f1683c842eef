// What every system's files must do for a save.
#include <atomic>
#include <thread>

#include "core/src/os/path_text.hpp"
#include "core/src/os/paths.hpp"
#include "karst/streaming/save.hpp"
#include "support/dice.hpp"
#include "support/results.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

namespace fs = std::filesystem;
using Access = Folder::Access;

class SystemFolder : public testing::Test {
protected:
    const TemporaryFolder temporary;
    const std::shared_ptr<Folder> folder = system_folder(temporary.path);
};

TEST_F(SystemFolder, FilesActLikeAStringOfAnyBytes) {
    Dice dice(1);
    const auto file = must(folder->open("file", Access::write));
    std::string expected;
    for (int step = 0; step < 300; ++step) {
        const std::size_t offset = dice.whole(0, 500);
        if (dice.one_in(5)) {
            must(file->truncate(offset));
            expected.resize(offset);
        } else {
            // Text mode would change each of these.
            const std::string bytes(dice.whole(1, 60), dice.among("\n\r\x1a"));
            must(file->write(offset, bytes));
            expected.resize(std::max(expected.size(), offset + bytes.size()));
            expected.replace(offset, bytes.size(), bytes);
        }
        ASSERT_EQ(must(file->size()), expected.size());
        const std::size_t from = dice.whole(0, 600);
        ASSERT_EQ(must(file->read(from, 90)), expected.substr(std::min(from, expected.size()), 90));
    }
    must(file->sync());
    EXPECT_EQ(must(must(folder->open("file", Access::write))->read(0, 999)), expected);
    EXPECT_FALSE(must(folder->open("file", Access::read))->write(0, "x"));
}

TEST_F(SystemFolder, OffsetsHaveMoreThan32Bits) {
    const auto file = must(folder->open("file", Access::write));
    must(file->write(0, "start"));
    EXPECT_EQ(must(file->read(std::uint64_t{1} << 32U, 5)), "");
}

TEST_F(SystemFolder, ThreadsReadOneFileAtOnce) {
    std::string bytes;
    for (int i = 0; i < 4000; ++i) {
        bytes += std::to_string(i);
    }
    temporary.write("file", bytes);
    const auto file = must(folder->open("file", Access::read));
    std::atomic<int> right = 0;
    std::vector<std::thread> threads;
    for (std::size_t first = 0; first < 4; ++first) {
        threads.emplace_back([&, first] {
            for (std::size_t at = first * 3000; at < first * 3000 + 500; ++at) {
                right += file->read(at, 50) == bytes.substr(at, 50) ? 1 : 0;
            }
        });
    }
    for (std::thread& thread : threads) {
        thread.join();
    }
    EXPECT_EQ(right, 2000);
}

TEST_F(SystemFolder, AReaderKeepsAFileThatIsRemoved) {
    temporary.write("file", "old");
    const auto file = must(folder->open("file", Access::read));
    must(folder->remove("file"));
    EXPECT_EQ(must(file->read(0, 9)), "old");
}

TEST_F(SystemFolder, ALockKeepsOutWritersButNotABackup) {
    temporary.write("lock", "bytes");
    std::unique_ptr<File> first = must(folder->open("lock", Access::lock));
    EXPECT_EQ(folder->open("lock", Access::lock).error().code, ErrorCode::locked);
    EXPECT_EQ(must(must(folder->open("lock", Access::read))->read(0, 1 << 20)), "bytes");
    EXPECT_EQ(folder->open("lock", Access::lock).error().code, ErrorCode::locked);
    first.reset();
    EXPECT_TRUE(folder->open("lock", Access::lock));
}

TEST_F(SystemFolder, ErrorsHaveOneCodeAndWordingEverywhere) {
    temporary.write("file", "");
    must(os::make_folder(temporary.path / "inner"));
    EXPECT_TRUE(fails_with(folder->open("none", Access::read), {"No such file or directory"}));
    EXPECT_TRUE(fails_with(folder->open("inner", Access::write), {"Is a directory"}));
    EXPECT_TRUE(fails_with(system_folder(temporary.path / "file")->list(), {"Not a directory"}));
    EXPECT_EQ(system_folder(temporary.path / "none")->list().error().code, ErrorCode::not_found);
    EXPECT_EQ(folder->rename("none", "other").error().code, ErrorCode::not_found);
    EXPECT_EQ(folder->remove("none").error().code, ErrorCode::not_found);
#ifdef _WIN32
    const std::string impossible_name = "what?";
#else
    const std::string impossible_name(300, 'n');
#endif
    EXPECT_EQ(folder->open(impossible_name, Access::write).error().code, ErrorCode::bad_input);
}

TEST_F(SystemFolder, ASaveLivesFarPast260CharactersOfAnyScript) {
    const std::string name = "Zoë's 世界 \U0001F30B мир #1 [100%]" + std::string(40, '~');
    fs::path path = temporary.path;
    for (int depth = 0; depth < 8; ++depth) {
        path /= os::path_from_utf8(name);
    }
    for (const char* const bytes : {"first", "second"}) {
        must(must(open_save(path))->commit(std::vector<Record>{{{}, bytes}}));
        const auto reader = must(open_save(path / "." / ".." / path.filename(), SaveAccess::read));
        EXPECT_EQ(must(reader->read({})), bytes);
    }
    EXPECT_EQ(must(folder->list()), std::vector{name});
    EXPECT_TRUE(system_folder(path)->name().ends_with(name));
    EXPECT_EQ(os::kind_of(path / "manifest"), os::PathKind::file);
    EXPECT_EQ(os::canonical_path(path / ".." / "new"),
              os::canonical_path(path).parent_path() / "new");

    // On Windows, the standard library cannot remove it.
    for (const std::string& file : must(os::list_folder(path))) {
        must(os::remove_file(path / file));
    }
    for (; path != temporary.path; path = path.parent_path()) {
        must(os::remove_empty_folder(path));
    }
}

}  // namespace
}  // namespace karst::test
