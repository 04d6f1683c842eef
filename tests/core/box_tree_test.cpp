#include "core/src/box_tree.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "support/dice.hpp"

namespace karst::test {
namespace {

TEST(BoxTree, FindsWhatAPlainListDoesAndCopiesNeverChange) {
    Dice dice(1);
    const auto random_box = [&] {
        const Vec3d corner = dice.point(dice.one_in(9) ? 9e6F : 100);
        return Box{corner, corner + dice.wide(0, 60)};
    };
    std::vector<std::pair<BoxTree<int>, std::map<int, Box>>> versions(1);
    for (int id = 0; id < 600; ++id) {
        auto [tree, list] = versions.back();
        if (const auto doomed = list.find(dice.whole(0, id));
            dice.one_in(2) && doomed != list.end()) {
            tree.erase(doomed->second, doomed->first);
            list.erase(doomed);
        }
        tree.insert(list[id] = random_box(), id, id);
        versions.emplace_back(tree, list);
    }
    for (const auto& [tree, list] : versions) {
        const Box query = random_box();
        std::multiset<int> found;
        std::multiset<int> expected;
        tree.for_each(query, [&](int id) { found.insert(id); });
        for (const auto& [id, box] : list) {
            if (box.intersects(query)) {
                expected.insert(id);
            }
        }
        ASSERT_EQ(found, expected);
    }
}

TEST(BoxTree, KeepsNeighboursWithOneIdApartFarOut) {
    const auto block = [](int index) {
        const Vec3d corner(1e9 + 16 * index, -1e9, 1e9);
        return Box{corner, corner + 15.0};
    };
    BoxTree<int> tree;
    tree.insert(block(0), 0, 0);
    tree.insert(block(1), 0, 1);
    tree.erase(block(0), 0);
    EXPECT_FALSE(tree.any(block(0)));
    EXPECT_TRUE(tree.any(block(1)));
}

}  // namespace
}  // namespace karst::test
