#include "graph/src/compile/resource_pool.hpp"

#include "core/src/fail.hpp"
#include "core/src/hashing.hpp"

namespace karst::graph {
namespace {

/// The bytes of the fields, without the padding that their struct has.
template <class... Fields>
std::string key_of(char kind, const Fields&... fields) {
    std::string key(1, kind);
    (key.append(reinterpret_cast<const char*>(&fields), sizeof(Fields)), ...);
    return key;
}

std::string key_of(const NoiseSettings& s, std::size_t axes) {
    return key_of('n', axes, s.type, s.seed, s.frequency, s.rotation, s.fractal, s.octaves,
                  s.lacunarity, s.gain, s.weighted_strength, s.ping_pong_strength,
                  s.cellular_distance, s.cellular_result, s.cellular_jitter);
}

constexpr auto as_resource = [](auto data) { return Resource{std::move(data)}; };

}  // namespace

template <class Make>
Result<const Resource*> ResourcePool::find_or_make(std::string key, const Make& make) {
    const auto entry = resources_.try_emplace(std::move(key)).first;
    const Resource*& known = entry->second;
    if (known == nullptr) {
        KARST_ASSIGN(Resource resource, Result<Resource>(make()));
        resource.identity = hash_of_text(entry->first);
        known = builder_.keep(std::make_shared<const Resource>(std::move(resource)));
    }
    return known;
}

Result<const Resource*> ResourcePool::get(const NoiseSettings& settings, std::size_t axes) {
    return find_or_make(key_of(settings, axes), [&] {
        return axes == 2 ? Noise<2>::create(settings, simd_).map(as_resource)
                         : Noise<3>::create(settings, simd_).map(as_resource);
    });
}

Result<const Resource*> ResourcePool::get(const NoiseSettings& settings, std::size_t axes,
                                          float cutoff) {
    return find_or_make(key_of('l', cutoff) + key_of(settings, axes), [&] {
        return axes == 2 ? LodNoise<2>::create(settings, cutoff, simd_).map(as_resource)
                         : LodNoise<3>::create(settings, cutoff, simd_).map(as_resource);
    });
}

Result<const Resource*> ResourcePool::get(const WarpSettings& settings, std::size_t axes) {
    const WarpSettings& s = settings;
    return find_or_make(key_of('w', axes, s.type, s.seed, s.frequency, s.amplitude, s.rotation,
                               s.fractal, s.octaves, s.lacunarity, s.gain),
                        [&] {
                            return axes == 2 ? Warp<2>::create(settings, simd_).map(as_resource)
                                             : Warp<3>::create(settings, simd_).map(as_resource);
                        });
}

Result<const Resource*> ResourcePool::get(const SpotGrid& grid) {
    return find_or_make(key_of('s', grid.seed, grid.cell_size, grid.jitter),
                        [&] { return Resource{grid}; });
}

Result<const Resource*> ResourcePool::get(const Box& box) {
    return find_or_make(key_of('b', box), [&] { return Resource{box}; });
}

Result<const Resource*> ResourcePool::get(const std::string& identity, Native native) {
    return find_or_make('f' + identity, [&] { return Resource{std::move(native)}; });
}

Result<const Resource*> ResourcePool::get(std::shared_ptr<const Routine> routine) {
    const std::uint64_t hash = routine->hash([](const Resource& part) { return part.identity; });
    return find_or_make(key_of('r', hash, routine->address()),
                        [&] { return Resource{std::move(routine)}; });
}

Result<const Resource*> ResourcePool::get(const Curve& curve) {
    return find_or_make(key_of('c', reinterpret_cast<std::uintptr_t>(&curve)), [&] {
        const std::span<const float> samples = curve.samples();
        return Image::create(static_cast<int>(samples.size()), 1, {samples.begin(), samples.end()})
            .map([&](Image row) {
                return Resource{CurveTable{curve.domain(), std::move(row)}};
            });
    });
}

Result<const Resource*> ResourcePool::get(const ImageSampler& sampler) {
    const auto image = reinterpret_cast<std::uintptr_t>(sampler.image.get());
    return find_or_make(key_of('i', image, sampler.filter, sampler.edge),
                        [&] { return Resource{sampler}; });
}

}  // namespace karst::graph
