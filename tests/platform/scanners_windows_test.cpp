// Saves while another program holds their files, as virus scanners and cloud drives do.
#include <future>
#include <thread>

#include "core/src/os/paths.hpp"
#include "core/src/os/windows_calls.hpp"
#include "karst/streaming/save.hpp"
#include "support/results.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

class Scanners : public testing::Test {
protected:
    Scanners() { must(commit("first")); }

    Result<> commit(const char* bytes) { return store->commit(std::vector<Record>{{{}, bytes}}); }

    [[nodiscard]] std::optional<std::string> saved() const {
        return must(must(open_save(folder.path, SaveAccess::read))->read({}));
    }

    [[nodiscard]] os::Handle hold(const std::string& name, DWORD sharing) const {
        const HANDLE handle = CreateFileW((folder.path / name).c_str(), GENERIC_READ, sharing,
                                          nullptr, OPEN_ALWAYS, FILE_ATTRIBUTE_NORMAL, nullptr);
        EXPECT_NE(handle, INVALID_HANDLE_VALUE) << name;
        return os::Handle(handle);
    }

    [[nodiscard]] std::future<void> hold_briefly(const std::string& name, DWORD sharing) const {
        return std::async(std::launch::async, [handle = hold(name, sharing)]() mutable {
            std::this_thread::sleep_for(std::chrono::milliseconds(200));
            handle.reset();
        });
    }

    const TemporaryFolder folder;
    std::shared_ptr<Store> store = must(open_save(folder.path));
};

TEST_F(Scanners, ThatBrieflyHoldAnyFileFailNoCommitAndNoOpening) {
    std::vector<std::string> names = must(os::list_folder(folder.path));
    ASSERT_GE(names.size(), 4U);
    names.emplace_back("manifest.new");
    for (const std::string& name : names) {
        for (const DWORD sharing : {0, FILE_SHARE_READ | FILE_SHARE_WRITE}) {
            SCOPED_TRACE(name);
            store.reset();
            std::future<void> scanner = hold_briefly(name, sharing);
            store = must(open_save(folder.path));
            scanner.wait();
            if (name != "lock") {
                scanner = hold_briefly(name, sharing);
            }
            must(commit(name.c_str()));
            EXPECT_EQ(saved(), name);
        }
    }
}

TEST_F(Scanners, ThatNeverLetGoFailTheCommitAndLeaveTheOneBefore) {
    os::Handle scanner = hold("manifest", FILE_SHARE_READ | FILE_SHARE_WRITE);
    const Result<> refused = commit("second");
    ASSERT_TRUE(fails_with(refused, {"another program has it open"}));
    EXPECT_EQ(refused.error().code, ErrorCode::locked);
    EXPECT_EQ(saved(), "first");
    scanner.reset();
    must(commit("third"));
    EXPECT_EQ(saved(), "third");
}

TEST(WindowsPaths, AreSpelledAsMicrosoftDescribesForLongOnes) {
    const auto spelled = [](const wchar_t* path) { return os::path_to_open(path).native(); };
    EXPECT_EQ(spelled(L"C:/games/./old/../save"), LR"(\\?\C:\games\save)");
    EXPECT_EQ(spelled(LR"(\\server\share/save)"), LR"(\\?\UNC\server\share\save)");
    EXPECT_EQ(spelled(LR"(\\?\C:\ends in a dot.)"), LR"(\\?\C:\ends in a dot.)");
    EXPECT_EQ(spelled(L"NUL"), LR"(\\.\NUL)");
    EXPECT_EQ(spelled(L"save"), LR"(\\?\)" + (std::filesystem::current_path() / "save").native());
}

}  // namespace
}  // namespace karst::test
