#include "picture.hpp"

#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/images/png.hpp"

namespace karst::cli {

void Picture::set(int x, int y, const Vec3& color) {
    const std::size_t first = 3 * (static_cast<std::size_t>(y) * width_ + x);
    for (int channel = 0; channel < 3; ++channel) {
        const float level = std::fmin(std::fmax(color[channel], 0.0F), 1.0F);
        rgb_[first + channel] = static_cast<std::uint8_t>(std::lround(level * 255));
    }
}

Result<> Picture::save(const std::filesystem::path& path) const {
    KARST_ASSIGN(const std::string bytes, formats::encode_png(width_, height_, rgb_));
    return formats::write_file(path, bytes);
}

}  // namespace karst::cli
