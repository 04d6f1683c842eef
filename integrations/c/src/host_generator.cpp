#include "integrations/c/src/host_generator.hpp"

#include "core/src/thrown_error.hpp"
#include "integrations/c/src/calls.hpp"
#include "integrations/c/src/voxel_arrays.hpp"

namespace karst::capi {
namespace {

class HostGenerator final : public Generator {
public:
    HostGenerator(const karst_generator& given, std::shared_ptr<const HostContext> context)
        : given_(given), context_(std::move(context)) {}

    [[nodiscard]] ChannelSet channels() const override {
        const auto has = [&](karst_channel channel) { return (given_.channels & channel) != 0; };
        return {has(KARST_CHANNEL_SDF), has(KARST_CHANNEL_TYPE), has(KARST_CHANNEL_MATERIALS),
                has(KARST_CHANNEL_COLOR), has(KARST_CHANNEL_DATA)};
    }

    void sample(std::span<const Vec3> points, VoxelBuffer& out) const override {
        const karst_voxels arrays = arrays_of(out, channels());
        throw_on_error(ask([&](karst_reply* reply) {
            given_.sample(context_->pointer, reinterpret_cast<const float*>(points.data()),
                          points.size(), &arrays, reply);
        }));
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
    /// That is a Generator's only way to fail.
    static void throw_on_error(const Result<std::optional<std::string>>& answer) {
        if (!answer) {
            throw ThrownError(answer.error());
        }
    }

    karst_generator given_;
    std::shared_ptr<const HostContext> context_;
};

}  // namespace

Result<std::shared_ptr<const Generator>> wrap_generator(const karst_generator& given,
                                                        HostContexts& contexts) {
    if (given.sample == nullptr) {
        return fail("the generator has no function `sample`; give one");
    }
    if (given.channels == 0 || given.channels >= 2 * KARST_CHANNEL_DATA) {
        return fail("the generator's channels are ", given.channels,
                    "; give those of karst_channel that it writes, such as KARST_CHANNEL_SDF");
    }
    return std::make_shared<const HostGenerator>(given, contexts.add(given));
}

}  // namespace karst::capi
