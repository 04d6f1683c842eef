// What the tests of error codes share.
#pragma once

#include "errors/system_faults.hpp"
#include "karst/formats/world_file.hpp"
#include "karst/streaming/save.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "support/results.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {

namespace fs = std::filesystem;

template <class T>
testing::AssertionResult fails_as(ErrorCode code, const Result<T>& result) {
    if (result) {
        return testing::AssertionFailure() << "it succeeded";
    }
    return testing::AssertionResult(result.error().code == code)
           << "the code is " << static_cast<int>(result.error().code) << ": "
           << result.error().message;
}

class Codes : public testing::Test {
protected:
    void TearDown() override { system_faults() = {}; }

    /// A world whose one node is `node`.
    [[nodiscard]] Result<World> world_with(const std::string& node) const {
        return load_world(
            folder.write("w.json", R"({"karst": 1, "generator": {"nodes": {"n": )" + node + "}}}"));
    }

    void make_save(const std::string& bytes = streaming::encode(streaming::EditBlock{})) const {
        must(must(open_save(save))->commit(std::vector<Record>{{{}, bytes}}));
    }

    [[nodiscard]] Result<std::optional<std::string>> read_save() const {
        return open_save(save, SaveAccess::read).and_then([](const auto& store) {
            return store->read({});
        });
    }

    const TemporaryFolder folder;
    const fs::path save = folder.path / "save";
};

}  // namespace karst::test
