// A host that checks what a terrain hands it.
#pragma once

#include <condition_variable>
#include <mutex>

#include "karst/terrain/terrain.hpp"
#include "support/graphs.hpp"
#include "support/surfaces.hpp"

namespace karst::test {

class Host {
public:
    std::map<ChunkKey, ChunkMesh> chunks;
    Weld weld;
    bool expects_closed = false;  ///< After every group.
    int group_count = 0;

    void apply(const ChangeGroup& group) {
        for (const ChunkKey& key : group.removed) {
            ASSERT_TRUE(chunks.contains(key));
            weld.remove(*chunks[key].mesh, chunks[key].origin);
            chunks.erase(key);
        }
        for (const ChunkMesh& chunk : group.added) {
            ASSERT_TRUE(chunks.emplace(chunk.key, chunk).second);
            ASSERT_FALSE(chunk.mesh->empty() && chunk.instances.empty());
            weld.add(*chunk.mesh, chunk.origin);
        }
        ++group_count;
        if (expects_closed) {
            ASSERT_TRUE(weld.is_closed()) << "after group " << group_count;
        }
    }

    void apply(const Update& update) {
        for (const Error& error : update.errors) {
            ADD_FAILURE() << error.message;
        }
        for (const ChangeGroup& group : update.groups) {
            ASSERT_NO_FATAL_FAILURE(apply(group));
        }
    }

    void settle(Terrain& terrain) { apply(terrain.wait_until_idle()); }

    [[nodiscard]] testing::AssertionResult shows_the_same_as(const Host& other) const {
        const auto same = [](const auto& a, const auto& b) {
            return a.first == b.first && same_mesh(*a.second.mesh, *b.second.mesh) &&
                   a.second.instances == b.second.instances;
        };
        if (chunks.empty() || !std::equal(chunks.begin(), chunks.end(), other.chunks.begin(),
                                          other.chunks.end(), same)) {
            return testing::AssertionFailure()
                   << chunks.size() << " chunks differ from " << other.chunks.size();
        }
        return testing::AssertionSuccess();
    }
};

/// Small chunks and short distances, so that a small world has many LODs.
inline constexpr LodSettings small_lods{16, 4, 12, 0};

inline Terrain make_terrain(std::shared_ptr<const Generator> generator, int threads = 0,
                            const LodSettings& lod = small_lods) {
    return must(Terrain::create({std::move(generator), lod, {threads}}));
}

inline Host fresh_load(std::shared_ptr<const Generator> generator,
                       const std::vector<Viewer>& viewers, const LodSettings& lod = small_lods,
                       int threads = 0) {
    Terrain terrain = make_terrain(std::move(generator), threads, lod);
    for (const Viewer& viewer : viewers) {
        must(terrain.add_viewer(viewer));
    }
    Host host;
    host.settle(terrain);
    return host;
}

/// It stands on the planet below, and sees all of it.
inline constexpr Viewer on_top{{0, 50, 0}, 2000};

/// A closed, rough ball of radius about 48, in two materials.
inline Graph planet_graph(const Vec3d& center = Vec3d(0)) {
    Graph graph;
    graph.parameters = {{"radius", 48}, {"cx", center.x}, {"cy", center.y}, {"cz", center.z}};
    graph.add("bumps", "Noise3D", {{"period", 23}, {"octaves", 2}});
    graph.add("shape", "Expression",
              {{"expression", "sqrt((x-cx)^2 + (y-cy)^2 + (z-cz)^2) - radius + 9 * bumps"}});
    graph.add("out", "OutputSDF", {{"sdf", "shape"}});
    graph.add("low", "OutputWeight", {{"layer", 5}, {"weight", "bumps"}});
    graph.add("high", "OutputWeight", {{"layer", 9}, {"weight", 0.3}});
    return graph;
}

/// Holds the threads that pass it, while it is shut.
class Gate {
public:
    void pass() {
        std::unique_lock lock(mutex_);
        ++waiting_;
        changed_.notify_all();
        changed_.wait(lock, [this] { return open_; });
        --waiting_;
    }

    void set_open(bool open) {
        const std::lock_guard lock(mutex_);
        open_ = open;
        changed_.notify_all();
    }

    void wait_until_holding(int count) {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return waiting_ >= count; });
    }

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    bool open_ = false;
    int waiting_ = 0;
};

}  // namespace karst::test
