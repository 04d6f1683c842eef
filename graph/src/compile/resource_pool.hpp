// One resource for each distinct setting, so that equal operations are found to be equal.
#pragma once

#include <string>
#include <unordered_map>

#include "graph/src/tape/resource.hpp"
#include "graph/src/tape/tape_builder.hpp"

namespace karst::graph {

class ResourcePool {
public:
    ResourcePool(TapeBuilder& builder, SimdLevel simd) : builder_(builder), simd_(simd) {}

    [[nodiscard]] Result<const Resource*> get(const NoiseSettings& settings, std::size_t axes);
    /// `cutoff` is as for LodNoise.
    [[nodiscard]] Result<const Resource*> get(const NoiseSettings& settings, std::size_t axes,
                                              float cutoff);
    [[nodiscard]] Result<const Resource*> get(const WarpSettings& settings, std::size_t axes);
    [[nodiscard]] Result<const Resource*> get(const SpotGrid& grid);
    [[nodiscard]] Result<const Resource*> get(const Curve& curve);
    [[nodiscard]] Result<const Resource*> get(const ImageSampler& sampler);
    [[nodiscard]] Result<const Resource*> get(const Box& box);
    [[nodiscard]] Result<const Resource*> get(const std::string& identity, Native native);

    [[nodiscard]] Result<const Resource*> get(std::shared_ptr<const Routine> routine);

private:
    template <class Make>
    Result<const Resource*> find_or_make(std::string key, const Make& make);

    TapeBuilder& builder_;
    SimdLevel simd_;
    std::unordered_map<std::string, const Resource*> resources_;
};

}  // namespace karst::graph
