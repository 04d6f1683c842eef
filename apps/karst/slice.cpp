#include "slice.hpp"

#include <glm/common.hpp>
#include <unordered_map>

#include "streaming/src/octree.hpp"

namespace karst::cli {
namespace {

constexpr int longer_side = 512;

Vec3 signed_color(float value, float largest) {
    const float depth = std::sqrt(std::abs(value) / largest);
    const Vec3 full = is_matter(value) ? Vec3(0.08F, 0.25F, 0.6F) : Vec3(0.85F, 0.4F, 0.08F);
    const float band = std::fmod(std::abs(value) / largest * 8, 1.0F) < 0.5F ? 1 : 0.93F;
    return glm::mix(Vec3(1), full, 0.15F + 0.85F * depth) * band;
}

}  // namespace

Slice::Slice(const Box& whole, std::string_view plane)
    : box(whole), across(plane[0] - 'x'), down(plane[1] - 'x') {
    const Vec3d size = box.size();
    const double longer = std::max({size[across], size[down], 1e-9});
    width = std::max(static_cast<int>(longer_side * size[across] / longer), 1);
    height = std::max(static_cast<int>(longer_side * size[down] / longer), 1);
}

std::vector<Vec3> Slice::points() const {
    std::vector<Vec3> all;
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            Vec3d share(0.5);
            share[across] = (x + 0.5) / width;
            share[down] = ((down == 1 ? height - 1 - y : y) + 0.5) / height;
            all.emplace_back(box.min + share * box.size());
        }
    }
    return all;
}

Interval finite_range(std::span<const float> values) {
    Interval range = Interval::empty();
    for (const float value : values) {
        range = std::isfinite(value) ? range.joined({value, value}) : range;
    }
    return range;
}

Picture draw_values(const Slice& slice, std::span<const float> values,
                    const std::optional<Interval>& greys) {
    const Interval range = finite_range(values);
    const float largest = std::max({-range.min, range.max, 1e-30F});
    Picture picture(slice.width, slice.height);
    for (int i = 0; i < slice.width * slice.height; ++i) {
        const float value = values[i];
        const Vec3 color = !std::isfinite(value) ? Vec3(1, 0, 1)
                           : greys ? Vec3((value - greys->min) / (greys->max - greys->min))
                                   : signed_color(value, largest);
        picture.set(i % slice.width, i / slice.width, color);
    }
    return picture;
}

ClippedRegions draw_clipped(const Slice& slice, const Generator& generator) {
    constexpr int size = 32;
    int lod = 0;
    while (lod + 1 < max_lod_count && (slice.width << lod) < slice.box.size()[slice.across]) {
        ++lod;
    }
    ClippedRegions regions{Picture(slice.width, slice.height)};
    std::unordered_map<ChunkKey, VoxelBuffer> blocks;
    const std::vector<Vec3> points = slice.points();
    for (int i = 0; i < slice.width * slice.height; ++i) {
        const Box point{points[i], points[i]};
        const ChunkKey key{streaming::ChunkRange::holding(point, size, lod).first, lod};
        const auto [block, is_new] = blocks.try_emplace(key);
        if (is_new) {
            generator.generate({key.origin(size), Vec3i(size), lod, Detail::surface, {.sdf = true}},
                               block->second);
        }
        const Vec3i voxel = (Vec3i(glm::floor(points[i])) - key.origin(size)) >> lod;
        const float distance = block->second.sdf[block->second.index(voxel)];
        const bool clipped = std::abs(distance) >= far_distance;
        const Vec3 air = clipped ? Vec3(0.82F, 0.89F, 0.96F) : Vec3(1, 0.78F, 0.45F);
        const Vec3 matter = clipped ? Vec3(0.25F, 0.27F, 0.32F) : Vec3(0.7F, 0.33F, 0.08F);
        regions.picture.set(i % slice.width, i / slice.width, is_matter(distance) ? matter : air);
        regions.clipped_share += clipped ? 1 : 0;
    }
    regions.clipped_share /= static_cast<double>(points.size());
    return regions;
}

}  // namespace karst::cli
