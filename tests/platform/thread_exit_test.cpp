// A game may use a terrain on a thread that ends before the process does.
#include <thread>

#include "karst/generators/builtin_graphs.hpp"
#include "karst/generators/graph_generator.hpp"
#include "karst/terrain/terrain.hpp"
#include "support/results.hpp"

namespace karst::test {
namespace {

// If TBB's workers end together with the thread, MinGW's thread library can deadlock.
TEST(ThreadExit, EachOfManyThreadsStreamsATerrainAndEnds) {
    const auto generator = must(GraphGenerator::create(make_graph(WaveGround{})));
    for (int round = 0; round < 200; ++round) {
        bool has_streamed = false;
        std::thread([&] {
            Terrain terrain = must(Terrain::create({.generator = generator, .threading = {2}}));
            must(terrain.add_viewer({Vec3d(0), 16}));
            has_streamed = !terrain.wait_until_idle().groups.empty();
        }).join();
        ASSERT_TRUE(has_streamed) << "in round " << round;
    }
}

}  // namespace
}  // namespace karst::test
