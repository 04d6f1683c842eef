// Chunks of two LODs that together hold a closed surface.
#pragma once

#include "mesher/meshing.hpp"
#include "mesher/src/smooth/cell_contour.hpp"
#include "support/fields.hpp"
#include "support/surfaces.hpp"

namespace karst::test {

/// 3 x 3 x 3 chunks, some of them split into eight.
struct Patchwork {
    /// What is done to each mesh before they are joined.
    using Finish = std::function<Mesh(const Mesh&, const SmoothChunk&)>;

    Vec3i middle{0};
    int lod = 1;
    int size = 1;
    std::vector<Vec3i> split;  ///< As steps from the middle.

    [[nodiscard]] bool is_split(const Vec3i& step) const {
        return std::find(split.begin(), split.end(), step) != split.end();
    }

    /// Random values, and air on the outside.
    [[nodiscard]] Field field(std::uint32_t seed, std::vector<float> values) const {
        const Box inside = ChunkKey{middle, lod}.bounds(size).expanded((size << lod) - 0.5);
        return Field([=, values = std::move(values)](const Vec3& point) {
            return inside.distance_squared(point) > 0
                       ? 1
                       : values[scramble(point, seed) % values.size()];
        });
    }

    [[nodiscard]] std::vector<SmoothChunk> chunks() const {
        std::vector<SmoothChunk> all;
        for (int number = 0; number < 27; ++number) {
            const Vec3i step = mesher::numbered_point(number) - 1;
            for (int child = 0; is_split(step) && child < 8; ++child) {
                const Vec3i corner(child & 1, child >> 1 & 1, child >> 2);
                all.push_back({{(middle + step) * 2 + corner, lod - 1}, size});
            }
            if (!is_split(step)) {
                all.push_back({{middle + step, lod}, size});
                for (const Vec3i& other : split) {
                    if (const Vec3i apart = glm::abs(other - step);
                        std::max({apart.x, apart.y, apart.z}) == 1) {
                        all.back().seams.add(other - step);
                    }
                }
            }
        }
        return all;
    }

    [[nodiscard]] testing::AssertionResult is_watertight(const Generator& generator,
                                                         const Finish& finish = {}) const {
        Weld weld;
        for (const SmoothChunk& chunk : chunks()) {
            const Mesh plain = mesh_of(generator, chunk);
            const Mesh mesh = finish ? finish(plain, chunk) : plain;
            if (testing::AssertionResult sound = is_sound(mesh); !sound) {
                return sound;
            }
            weld.add(mesh, chunk.key.origin(size));
        }
        return weld.is_closed();
    }
};

inline Patchwork random_patchwork(Dice& dice) {
    Patchwork patchwork{Vec3i(dice.point(40)), dice.whole(1, 9), dice.whole(1, 4)};
    const int rarity = dice.whole(2, 8);
    for (int number = 0; number < 27; ++number) {
        if (dice.one_in(rarity)) {
            patchwork.split.push_back(mesher::numbered_point(number) - 1);
        }
    }
    return patchwork;
}

}  // namespace karst::test
