// Finding, among many boxes, those that meet one.
#pragma once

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
        root_ = join(low, split(rest, {key.first, id + 1}).second);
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
    using Key = std::pair<std::uint64_t, std::uint64_t>;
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

    static Key key_of(const Box& box, std::uint64_t id) {
        std::uint64_t code = 0;
        for (int axis = 0; axis < 3; ++axis) {
            const double cell = std::clamp(box.center()[axis] / 16 + (1 << 20), 0.0, 2097151.0);
            for (int bit = 0; bit < 21; ++bit) {
                code |= (static_cast<std::uint64_t>(cell) >> bit & 1U) << (3 * bit + axis);
            }
        }
        return {code, id};
    }

    static std::uint64_t priority(const Link& node) {
        std::uint64_t bits = node->item.key.first + node->item.key.second * 0x9e3779b97f4a7c15U;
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
