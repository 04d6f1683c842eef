#include <gtest/gtest.h>

#include "karst/core/chunk_key.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst {
namespace {

TEST(ChunkKey, NegativeChunksEndAtTheOrigin) {
    const Box bounds = ChunkKey{{-1, 0, 2}, 2}.bounds(32);
    EXPECT_EQ(bounds, (Box{{-128, 0, 256}, {0, 128, 384}}));
}

TEST(Box, DistanceIsToTheNearestPoint) {
    const Box box{{0, 0, 0}, {2, 2, 2}};
    EXPECT_EQ(box.distance_squared({1, 1, 1}), 0);
    EXPECT_EQ(box.distance_squared({-3, 1, 6}), 25);
    EXPECT_TRUE(box.intersects({{2, 2, 2}, {3, 3, 3}}));
    EXPECT_FALSE(box.intersects({{0, 2.5, 0}, {3, 3, 3}}));
}

TEST(VoxelBuffer, AChannelHasNoArrayUntilItIsEdited) {
    VoxelBuffer buffer({2, 3, 4});
    EXPECT_TRUE(buffer.sdf.array().empty());
    buffer.sdf.edit()[buffer.index({1, 2, 3})] = -1;
    EXPECT_EQ(buffer.sdf.array().size(), 24U);
    EXPECT_EQ(buffer.sdf[23], -1);
    EXPECT_EQ(buffer.sdf[0], far_distance);
    EXPECT_TRUE(buffer.type.is_uniform());
}

TEST(VoxelBuffer, AReusedBufferForgetsItsVoxels) {
    VoxelBuffer buffer({4, 4, 4});
    buffer.type.edit()[3] = 7;
    buffer.reset({2, 2, 2});
    EXPECT_EQ(buffer.type.edit().size(), 8U);
    EXPECT_EQ(buffer.type[3], 0);
}

}  // namespace
}  // namespace karst
