#include "graph/src/run/plane_cache.hpp"

#include <algorithm>

namespace karst::graph {
namespace {

constexpr unsigned slot_bits = 11;

/// A padded chunk has 81.
constexpr std::size_t most_cached_tiles = 112;

std::size_t slot_of(const Plane::Key& key) {
    std::uint64_t hash = key.value;
    for (const int field : {key.x, key.z, key.width, key.depth, key.lod}) {
        hash = (hash + static_cast<std::uint32_t>(field)) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 29U;
    }
    return static_cast<std::size_t>(hash >> (64 - slot_bits));
}

}  // namespace

Plane::Key::Key(ValueId id, const BlockRequest& block)
    : value(id),
      x(block.origin.x),
      z(block.origin.z),
      width(block.size.x),
      depth(block.size.z),
      lod(block.lod) {}

Plane::Plane(const Key& key, std::size_t tile_count, bool is_double)
    : key_(key), tile_count_(tile_count) {
    with_number_type(is_double, [&]<class Number>(Number /*type*/) {
        numbers_.of<Number>().make_room(tile_count * max_lanes + 2 * whole_vectors(tile_count));
    });
}

template <class Number>
void Plane::find_ranges(const Kernels<Number>& kernels) {
    auto* const min = tile<Number>(tile_count_);
    Number* const max = min + whole_vectors(tile_count_);
    kernels.tile_ranges(tile<Number>(0), tile_count_, min, max);
    tile_ranges_ = {Operand::array(min), Operand::array(max)};
    range_ = {static_cast<double>(*std::min_element(min, min + tile_count_)),
              static_cast<double>(*std::max_element(max, max + tile_count_))};
}

template void Plane::find_ranges(const Kernels<float>& kernels);
template void Plane::find_ranges(const Kernels<double>& kernels);

std::shared_ptr<const Plane> PlaneCache::find(const Plane::Key& key) const {
    const std::lock_guard lock(mutex_);
    if (slots_.empty()) {
        return nullptr;
    }
    const std::shared_ptr<const Plane>& plane = slots_[slot_of(key)];
    return plane && plane->key() == key ? plane : nullptr;
}

void PlaneCache::insert(std::shared_ptr<const Plane> plane) {
    if (plane->tile_count() > most_cached_tiles) {
        return;
    }
    const std::lock_guard lock(mutex_);
    slots_.resize(std::size_t{1} << slot_bits);
    slots_[slot_of(plane->key())].swap(plane);
}

}  // namespace karst::graph
