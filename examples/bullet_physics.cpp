// A server with Bullet: balls land on the terrain, and fall when it is dug away under them.
#include <btBulletDynamicsCommon.h>

#include <iostream>
#include <list>
#include <unordered_map>

#include "karst/generators/builtin_graphs.hpp"
#include "karst/generators/graph_generator.hpp"
#include "karst/terrain/terrain.hpp"

namespace {

btVector3 to_bullet(const karst::Vec3& vector) {
    return {vector.x, vector.y, vector.z};
}

/// Building the tree of triangles is the slow part, so the terrain's workers do it.
struct Ground {
    explicit Ground(const karst::ChunkMesh& chunk) {
        const karst::Mesh& mesh = *chunk.mesh;
        for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
            const auto corner = [&](std::size_t n) {
                return to_bullet(mesh.positions[mesh.indices[i + n]]);
            };
            triangles.addTriangle(corner(0), corner(1), corner(2));
        }
        object.setCollisionShape(&shape.emplace(&triangles, true));
        object.getWorldTransform().setOrigin(to_bullet(chunk.origin));
    }

    btTriangleMesh triangles;
    std::optional<btBvhTriangleMeshShape> shape;
    btCollisionObject object;
};

class Physics {
public:
    void apply(const karst::Update& update) {
        for (const karst::ChangeGroup& group : update.collision) {
            for (const karst::ChunkKey& key : group.removed) {
                if (const auto removed = ground_.extract(key)) {
                    world_.removeCollisionObject(&removed.mapped()->object);
                }
            }
            for (const karst::ChunkMesh& chunk : group.added) {
                if (const auto ground = std::static_pointer_cast<Ground>(chunk.cooked)) {
                    world_.addCollisionObject(&ground->object);
                    ground_[chunk.key] = ground;
                }
            }
            // A sleeping body does not notice that its ground has changed.
            for (btRigidBody& ball : balls) {
                ball.activate();
            }
        }
    }

    void drop_ball(const karst::Vec3& from) {
        btRigidBody& ball = balls.emplace_back(1, nullptr, &sphere_);
        ball.getWorldTransform().setOrigin(to_bullet(from));
        ball.setDamping(0.3F, 0);
        world_.addRigidBody(&ball);
    }

    void run(int seconds) { world_.stepSimulation(static_cast<float>(seconds), 60 * seconds); }

    std::list<btRigidBody> balls;

private:
    btSphereShape sphere_{0.5F};
    std::unordered_map<karst::ChunkKey, std::shared_ptr<Ground>> ground_;
    btDefaultCollisionConfiguration configuration_;
    btCollisionDispatcher dispatcher_{&configuration_};
    btDbvtBroadphase broadphase_;
    btSequentialImpulseConstraintSolver solver_;
    btDiscreteDynamicsWorld world_{&dispatcher_, &broadphase_, &solver_, &configuration_};
};

/// Whether every ball lies still, with its middle half a voxel above ground at this height.
bool all_rest_at(const Physics& physics, float height) {
    return std::all_of(physics.balls.begin(), physics.balls.end(), [&](const btRigidBody& ball) {
        const float y = ball.getWorldTransform().getOrigin().y();
        std::cout << "a ball is at y = " << y << '\n';
        return std::abs(y - height - 0.5F) < 0.1F && ball.getLinearVelocity().length() < 0.05F;
    });
}

}  // namespace

int main() {
    const auto cook = [](const karst::ChunkMesh& chunk) {
        return chunk.mesh->empty() ? nullptr : std::make_shared<Ground>(chunk);
    };
    const auto generator = karst::GraphGenerator::create(karst::make_graph(karst::FlatGround{3.5}));
    auto terrain =
        karst::Terrain::create({.generator = generator.value(), .collision = {.cook = cook}})
            .value();
    terrain.add_viewer({.view_distance = 0, .collision_distance = 48}).value();

    // The balls are dropped on and around the corner of four chunks, as soon as that is ready.
    Physics physics;
    const karst::Box area{karst::Vec3d(-16), karst::Vec3d(16)};
    physics.apply(terrain.wait_until_ready(area));
    for (const karst::Vec3& from : {karst::Vec3(0, 9, 0), {-3, 8, 2}, {4, 12, -2}}) {
        physics.drop_ball(from);
    }
    physics.run(8);
    const bool have_landed = all_rest_at(physics, 3.5F);

    terrain.edit(karst::Brush{karst::Box{{-9, -6.5, -9}, {9, 9, 9}}, karst::BrushMode::remove})
        .value();
    physics.apply(terrain.wait_until_ready(area));
    physics.run(8);
    return have_landed && all_rest_at(physics, -6.5F) ? 0 : 1;
}
