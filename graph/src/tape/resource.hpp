// The data that some operations read besides their operands.
#pragma once

#include <cstdint>
#include <memory>
#include <variant>

#include "graph/src/tape/lod_noise.hpp"
#include "graph/src/tape/native.hpp"
#include "graph/src/tape/routine.hpp"
#include "karst/core/box.hpp"
#include "karst/core/curve.hpp"
#include "karst/core/image.hpp"
#include "karst/noise/noise.hpp"
#include "karst/noise/warp.hpp"

namespace karst::graph {

/// A grid with one spot in each cell.
struct SpotGrid {
    std::int32_t seed = 0;
    float cell_size = 1;
    float jitter = 0;
};

struct CurveTable {
    Interval domain;
    Image samples;  ///< One row, so that any stretch of it has a quick range.
};

enum class ImageFilter : std::uint8_t { nearest, bilinear, smooth };
enum class ImageEdge : std::uint8_t { repeat, clamp };

struct ImageSampler {
    std::shared_ptr<const Image> image;
    ImageFilter filter = ImageFilter::nearest;
    ImageEdge edge = ImageEdge::repeat;
};

struct Resource {
    std::variant<Noise<2>, Noise<3>, Warp<2>, Warp<3>, SpotGrid, CurveTable, ImageSampler, Box,
                 Native, LodNoise<2>, LodNoise<3>, std::shared_ptr<const Routine>>
        data;
    std::uint64_t identity = 0;  ///< The same for the same data, on any tape.
};

[[nodiscard]] inline const Routine& routine_of(const Resource& resource) {
    return *std::get<std::shared_ptr<const Routine>>(resource.data);
}

}  // namespace karst::graph
