#include "terrain/src/view_pacer.hpp"

#include <gtest/gtest.h>

namespace karst::test {
namespace {

using terrain::ViewPacer;

terrain::View view_from(double x) {
    return {{.chunk_size = 32, .lod_distance = 128}, {{{x, 0, 0}, 2000}}};
}

ViewPacer settled_pacer() {
    ViewPacer pacer;
    pacer.want(view_from(0));
    while (pacer.is_due(false)) {
        std::ignore = pacer.take(false);
    }
    return pacer;
}

TEST(ViewPacer, PlansTheFullDetailRoundAFirstViewerBeforeItsWholeView) {
    ViewPacer pacer;
    pacer.want(view_from(0));
    EXPECT_EQ(pacer.take(false).viewers, (std::vector<Viewer>{{{0, 0, 0}, 128}}));
    EXPECT_EQ(pacer.stage(), ViewPacer::Stage::landing);
    ASSERT_TRUE(pacer.is_due(false));
    EXPECT_EQ(pacer.take(false), view_from(0));
    EXPECT_EQ(pacer.stage(), ViewPacer::Stage::whole_view);
    EXPECT_FALSE(pacer.is_due(false));
}

TEST(ViewPacer, KeepsTheOldViewUntilAViewerThatJumpedHasGround) {
    ViewPacer pacer = settled_pacer();
    pacer.want(view_from(900));
    EXPECT_EQ(pacer.take(false).viewers,
              (std::vector<Viewer>{{{0, 0, 0}, 2000}, {{900, 0, 0}, 32}}));
    EXPECT_FALSE(pacer.is_due(true));
    ASSERT_TRUE(pacer.is_due(false));
    EXPECT_EQ(pacer.take(false), view_from(900));
}

TEST(ViewPacer, WaitsTwiceAsFarEachTimeThatAViewerOutrunsTheWorkers) {
    ViewPacer pacer = settled_pacer();
    std::vector<int> planned_at;
    for (int x = 1; x < 600; ++x) {
        pacer.want(view_from(x));
        ASSERT_EQ(pacer.lag(), ViewPacer::Lag::moved);
        if (pacer.is_due(true)) {
            EXPECT_EQ(pacer.take(true), view_from(x));
            planned_at.push_back(x);
        }
    }
    EXPECT_EQ(planned_at, (std::vector{33, 33 + 65, 33 + 65 + 129, 33 + 65 + 129 + 257}));
}

TEST(ViewPacer, NeverMakesNewSettingsWait) {
    ViewPacer pacer = settled_pacer();
    terrain::View farther = view_from(0);
    farther.viewers[0].view_distance = 3000;
    pacer.want(farther);
    EXPECT_EQ(pacer.lag(), ViewPacer::Lag::reconfigured);
    ASSERT_TRUE(pacer.is_due(true));
    EXPECT_EQ(pacer.take(true), farther);
}

}  // namespace
}  // namespace karst::test
