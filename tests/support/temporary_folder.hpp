// A folder that a test may fill.
#pragma once

#include <filesystem>
#include <fstream>
#include <random>
#include <string>

namespace karst::test {

class TemporaryFolder {
public:
    TemporaryFolder() { std::filesystem::create_directories(path); }
    ~TemporaryFolder() { std::filesystem::remove_all(path); }

    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    std::filesystem::path write(const std::string& name, std::string_view bytes) const {
        std::ofstream(path / name, std::ios::binary) << bytes;
        return path / name;
    }

    const std::filesystem::path path = std::filesystem::temp_directory_path() /
                                       ("karst-test-" + std::to_string(std::random_device()()));
};

}  // namespace karst::test
