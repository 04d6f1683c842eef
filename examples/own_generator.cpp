// A generator written in C++: a hollow ball, streamed around one viewer.
#include <algorithm>
#include <glm/geometric.hpp>
#include <iostream>
#include <karst/terrain/terrain.hpp>

class HollowBall : public karst::Generator {
public:
    // The one member that a generator must have. Many threads call it at once.
    void sample(std::span<const karst::Vec3> points, karst::VoxelBuffer& out) const override {
        std::transform(points.begin(), points.end(), out.sdf.overwrite().begin(), distance);
    }

    // Optional: bounds let the terrain skip space that holds no surface.
    [[nodiscard]] karst::Interval sdf_bounds(const karst::Box& box) const override {
        const float middle = distance(box.center());
        const auto reach = static_cast<float>(glm::length(box.size()) / 2 + 1);
        return {middle - reach, middle + reach};
    }

private:
    static float distance(const karst::Vec3& point) {
        return std::abs(glm::length(point) - 200) - 20;
    }
};

int main() {
    auto terrain = karst::Terrain::create({.generator = std::make_shared<HollowBall>()});
    const auto viewer = terrain.and_then([](karst::Terrain& created) {
        return created.add_viewer({.position = {0, 230, 0}, .view_distance = 1000});
    });
    if (!viewer) {
        std::cerr << viewer.error().message << '\n';
        return 1;
    }
    std::size_t triangles = 0;
    for (const karst::ChangeGroup& group : terrain->wait_until_idle().groups) {
        for (const karst::ChunkMesh& chunk : group.added) {
            triangles += chunk.mesh->triangle_count();
        }
    }
    std::cout << triangles << " triangles\n";
    return triangles > 0 ? 0 : 1;
}
