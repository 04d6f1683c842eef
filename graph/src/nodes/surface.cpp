#include "graph/src/nodes/surface.hpp"

#include <cmath>

namespace karst::graph {
namespace {

/// Combines the entries of two maps, taking a missing one as 0.
template <class Map, class Combine>
Map combined(const Map& a, const Map& b, const Combine& combine) {
    Map both = a;
    both.insert(b.begin(), b.end());
    for (auto& [key, value] : both) {
        value = combine(a.contains(key) ? a.at(key) : 0, b.contains(key) ? b.at(key) : 0);
    }
    return both;
}

template <class Combine>
Materials combined_materials(const Materials& a, const Materials& b, const Combine& combine) {
    const Materials plain = a.empty() && b.empty() ? Materials() : only_material(0);
    return combined(a.empty() ? plain : a, b.empty() ? plain : b, combine);
}

template <class Combine>
Surface combined_looks(const Surface& a, const Surface& b, const Combine& combine) {
    return {a.distance, a.bounds, combined_materials(a.materials, b.materials, combine),
            combined(a.attributes, b.attributes, combine)};
}

}  // namespace

Materials only_material(Scalar index) {
    const float number = index.constant();
    const bool is_valid = index.is(std::floor(number)) && number >= 0 && number <= 255;
    return {{is_valid ? static_cast<int>(number) : -1, 1}};
}

Value infinite_box() {
    return make_box(all(-far_distance), all(far_distance));
}

Materials blend(const Materials& a, const Materials& b, Scalar ratio) {
    return combined_materials(a, b, [&](Scalar from, Scalar to) {
        return are_same(from, to) ? from : mix(from, to, ratio);
    });
}

Surface blend(const Surface& a, const Surface& b, Scalar ratio) {
    return combined_looks(a, b, [&](Scalar from, Scalar to) {
        return are_same(from, to) ? from : mix(from, to, ratio);
    });
}

Scalar merge_share(Scalar a, Scalar b, Scalar smoothness) {
    return select(less(0.0001F, smoothness), clamp(0.5F + 0.5F * (a - b) / smoothness, 0, 1),
                  less(b, a));
}

Value join_boxes(const Value& a, const Value& b) {
    return make_box({min(a[0], b[0]), min(a[1], b[1]), min(a[2], b[2])},
                    {max(a[3], b[3]), max(a[4], b[4]), max(a[5], b[5])});
}

Value extend_box(const Value& box, Scalar margin) {
    return make_box(box.vector() - all(margin), box.vector(3) + all(margin));
}

Value select(Scalar condition, const Value& if_set, const Value& if_clear) {
    const auto choose = [&](Scalar set, Scalar clear) { return select(condition, set, clear); };
    if (condition.is_pending() || if_set.is_pending() || if_clear.is_pending()) {
        return Scalar::pending();
    }
    if (if_set.type() == PinType::material) {
        return Value::holding(
            PinType::material,
            combined_materials(*if_set.object<Materials>(), *if_clear.object<Materials>(), choose));
    }
    if (if_set.type() == PinType::surface) {
        const Surface& a = *if_set.object<Surface>();
        const Surface& b = *if_clear.object<Surface>();
        Surface chosen = combined_looks(a, b, choose);
        chosen.distance = choose(a.distance, b.distance);
        chosen.bounds = join_boxes(a.bounds, b.bounds);
        return chosen.value();
    }
    std::vector<Scalar> parts(std::max<std::size_t>(part_count(if_set.type()), 1));
    for (std::size_t i = 0; i < parts.size(); ++i) {
        parts[i] = choose(if_set[i], if_clear[i]);
    }
    return {if_set.type(), std::move(parts)};
}

}  // namespace karst::graph
