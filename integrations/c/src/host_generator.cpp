#include "integrations/c/src/host_generator.hpp"

#include "integrations/c/src/calls.hpp"
#include "integrations/c/src/voxel_arrays.hpp"

namespace karst::capi {
namespace {

/// `Given` is karst_generator or karst_double_generator.
template <class Given>
class HostGenerator final : public Generator {
public:
    HostGenerator(const Given& given, std::shared_ptr<const HostContext> context)
        : given_(given), context_(std::move(context)) {}

    [[nodiscard]] ChannelSet channels() const override {
        const auto has = [&](karst_channel channel) { return (given_.channels & channel) != 0; };
        return {has(KARST_CHANNEL_SDF), has(KARST_CHANNEL_TYPE), has(KARST_CHANNEL_MATERIALS),
                has(KARST_CHANNEL_COLOR), has(KARST_CHANNEL_DATA)};
    }

    [[nodiscard]] Precision precision() const override {
        return uses_doubles ? Precision::doubles : Precision::floats;
    }

    void sample(std::span<const Vec3> points, VoxelBuffer& out) const override {
        if constexpr (uses_doubles) {
            ask_for(std::vector<Vec3d>(points.begin(), points.end()), out);
        } else {
            ask_for(points, out);
        }
    }

    void sample_doubles(std::span<const Vec3d> points, VoxelBuffer& out) const override {
        if constexpr (uses_doubles) {
            ask_for(points, out);
        } else {
            Generator::sample_doubles(points, out);
        }
    }

    void generate(const BlockRequest& block, VoxelBuffer& out) const override {
        if (given_.generate == nullptr) {
            Generator::generate(block, out);
            return;
        }
        out.reset(block.size);
        const karst_voxels arrays = arrays_of(out, channels());
        throw_on_error(ask([&](karst_reply* reply) {
            given_.generate(context_->pointer, &block.origin.x, &block.size.x, block.lod, &arrays,
                            reply);
        }));
    }

    [[nodiscard]] Interval sdf_bounds(const Box& box) const override {
        const Interval unknown = Generator::sdf_bounds(box);
        if (given_.sdf_bounds == nullptr) {
            return unknown;
        }
        const karst_box plain = to_c_box(box);
        std::array range{unknown.min, unknown.max};
        const HostCallback callback;
        given_.sdf_bounds(context_->pointer, &plain, range.data());
        return {range[0], range[1]};
    }

private:
    static constexpr bool uses_doubles = std::is_same_v<Given, karst_double_generator>;
    using Point = std::conditional_t<uses_doubles, Vec3d, Vec3>;

    void ask_for(std::span<const Point> points, VoxelBuffer& out) const {
        using Number = typename Point::value_type;
        const karst_voxels arrays = arrays_of(out, channels());
        throw_on_error(ask([&](karst_reply* reply) {
            given_.sample(context_->pointer, reinterpret_cast<const Number*>(points.data()),
                          points.size(), &arrays, reply);
        }));
    }

    Given given_;
    std::shared_ptr<const HostContext> context_;
};

template <class Given>
Result<std::shared_ptr<const Generator>> checked_generator(const Given& given,
                                                           HostContexts& contexts) {
    if (given.sample == nullptr) {
        return fail("the generator has no function `sample`; give one");
    }
    if (given.channels == 0 || given.channels >= 2 * KARST_CHANNEL_DATA) {
        return fail("the generator's channels are ", given.channels,
                    "; give those of karst_channel that it writes, such as KARST_CHANNEL_SDF");
    }
    return std::make_shared<const HostGenerator<Given>>(given, contexts.add(given));
}

}  // namespace

Result<std::shared_ptr<const Generator>> wrap_generator(const karst_generator& given,
                                                        HostContexts& contexts) {
    return checked_generator(given, contexts);
}

Result<std::shared_ptr<const Generator>> wrap_generator(const karst_double_generator& given,
                                                        HostContexts& contexts) {
    return checked_generator(given, contexts);
}

}  // namespace karst::capi
