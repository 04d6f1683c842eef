// Finding, among many boxes, those that meet one.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <utility>

#include "karst/core/box.hpp"

namespace karst {

/// A value type: a copy takes constant time and never changes with the original, so threads can
/// each hold one without a lock.
///
/// It is a treap in the order of a space-filling curve, and each node knows the hull of those
/// below it. A change copies one path.
template <class Value>
class BoxTree {
public:
    /// `id` tells apart boxes in one place.
    void insert(const Box& box, std::uint64_t id, Value value) {
        const Key key = key_of(box, id);
        auto [low, high] = split(root_, key);
        root_ = join(join(low, make({key, box, std::move(value)}, nullptr, nullptr)), high);
    }

    /// Takes the box and the id that were inserted.
    void erase(const Box& box, std::uint64_t id) {
        const Key key = key_of(box, id);
        const auto [low, rest] = split(root_, key);
        root_ = join(low, split(rest, {key[0], key[1], id + 1}).second);
    }

    [[nodiscard]] bool empty() const { return root_ == nullptr; }

    /// Whether `test` holds for the value of any box that meets `box`.
    template <class Test>
    [[nodiscard]] bool any(const Box& box, const Test& test) const {
        return any_below(root_.get(), box, test);
    }

    [[nodiscard]] bool any(const Box& box) const {
        return any(box, [](const Value& /*value*/) { return true; });
    }

    template <class Visit>
    void for_each(const Box& box, const Visit& visit) const {
        any_below(root_.get(), box, [&](const Value& value) {
            visit(value);
            return false;
        });
    }

private:
    /// The upper and the lower half of a place on the curve, and the id.
    using Key = std::array<std::uint64_t, 3>;
    struct Node;
    using Link = std::shared_ptr<const Node>;

    struct Item {
        Key key;
        Box box;
        Value value;
    };

    struct Node {
        Box hull;
        Link low;
        Link high;
        Item item;
    };

    /// Cells are 16 voxels wide, so 28 bits on each axis cover all that an int can reach.
    static Key key_of(const Box& box, std::uint64_t id) {
        constexpr int half = 14;
        constexpr double cells = 1 << 2 * half;
        Key key{0, 0, id};
        for (int axis = 0; axis < 3; ++axis) {
            const auto cell = static_cast<std::uint64_t>(
                std::clamp(box.center()[axis] / 16 + cells / 2, 0.0, cells - 1));
            for (int bit = 0; bit < half; ++bit) {
                key[0] |= (cell >> (half + bit) & 1U) << (3 * bit + axis);
                key[1] |= (cell >> bit & 1U) << (3 * bit + axis);
            }
        }
        return key;
    }

    static std::uint64_t priority(const Link& node) {
        const auto& [upper, lower, id] = node->item.key;
        std::uint64_t bits = upper * 0xd6e8feb86659fd93U + lower + id * 0x9e3779b97f4a7c15U;
        for (int round = 0; round < 2; ++round) {
            bits = (bits ^ bits >> 31U) * 0xbf58476d1ce4e5b9U;
        }
        return bits;
    }

    static Link make(Item item, Link low, Link high) {
        Box hull = low ? item.box.joined(low->hull) : item.box;
        hull = high ? hull.joined(high->hull) : hull;
        return std::make_shared<const Node>(
            Node{hull, std::move(low), std::move(high), std::move(item)});
    }

    /// Those before `key`, and the rest.
    static std::pair<Link, Link> split(const Link& node, const Key& key) {
        if (node == nullptr) {
            return {};
        }
        if (node->item.key < key) {
            auto [low, high] = split(node->high, key);
            Link first = high ? make(node->item, node->low, std::move(low)) : node;
            return {std::move(first), std::move(high)};
        }
        auto [low, high] = split(node->low, key);
        Link rest = low ? make(node->item, std::move(high), node->high) : node;
        return {std::move(low), std::move(rest)};
    }

    static Link join(const Link& low, const Link& high) {
        if (low == nullptr || high == nullptr) {
            return low ? low : high;
        }
        return priority(low) > priority(high) ? make(low->item, low->low, join(low->high, high))
                                              : make(high->item, join(low, high->low), high->high);
    }

    template <class Test>
    static bool any_below(const Node* node, const Box& box, const Test& test) {
        return node != nullptr && node->hull.intersects(box) &&
               ((node->item.box.intersects(box) && test(node->item.value)) ||
                any_below(node->low.get(), box, test) || any_below(node->high.get(), box, test));
    }

    Link root_;
};

}  // namespace karst
