// A colour picture to save as PNG.
#pragma once

#include <cmath>
#include <cstdint>
#include <filesystem>
#include <vector>

#include "karst/core/coordinates.hpp"
#include "karst/core/result.hpp"

namespace karst::cli {

class Picture {
public:
    Picture(int width, int height)
        : width_(width), height_(height), rgb_(std::size_t{3} * width * height) {}

    /// Takes red, green and blue as they are to be shown, from 0 to 1. Row 0 is the top.
    void set(int x, int y, const Vec3& color);

    [[nodiscard]] Result<> save(const std::filesystem::path& path) const;

private:
    int width_;
    int height_;
    std::vector<std::uint8_t> rgb_;
};

}  // namespace karst::cli
