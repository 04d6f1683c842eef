#include "modifiers/src/stroke.hpp"

#include <numeric>

#include "core/src/channels.hpp"
#include "core/src/fail.hpp"

namespace karst::modifiers {
namespace {

using Created = Result<std::unique_ptr<Stroke>>;

class PasteStroke : public Stroke {
public:
    PasteStroke(const Vec3i& position, std::shared_ptr<const VoxelBuffer> voxels,
                ChannelSet channels, const std::vector<bool>* mask)
        : voxels_(std::move(voxels)), mask_(mask) {
        range = VoxelRange::of_size(voxels_->size()).moved(position);
        writes = channels;
    }

    void run(const VoxelRange& part, StrokeTile& tile) override {
        VoxelBuffer& after = tile.after;
        for_each_channel(writes, [&](std::size_t /*number*/, auto member) {
            const auto values = (after.*member).edit();
            for (const Vec3i& voxel : part) {
                if (pins(voxel)) {
                    values[after.index(voxel - tile.origin)] = (*voxels_.*member)[index_of(voxel)];
                }
            }
        });
    }

    [[nodiscard]] bool pins(const Vec3i& voxel) const override {
        return mask_ == nullptr || (*mask_)[index_of(voxel)];
    }

private:
    [[nodiscard]] std::size_t index_of(const Vec3i& voxel) const {
        return voxels_->index(voxel - range.first);
    }

    std::shared_ptr<const VoxelBuffer> voxels_;
    const std::vector<bool>* mask_;
};

/// Writes nothing new.
class FreezeStroke : public Stroke {
public:
    FreezeStroke(const VoxelRange& voxels, ChannelSet channels) {
        range = voxels;
        writes = channels;
        writing = Writing::ground;
    }

    void run(const VoxelRange& /*part*/, StrokeTile& /*tile*/) override {}
    [[nodiscard]] bool pins(const Vec3i& /*voxel*/) const override { return true; }
};

Result<> check_values(const VoxelBuffer& voxels, ChannelSet channels) {
    for (std::size_t i = 0; i < voxels.voxel_count(); ++i) {
        const auto weights = voxels.materials[i].weights;
        if (channels.sdf && std::isnan(voxels.sdf[i])) {
            return fail("a distance is NaN; use a number");
        }
        if (channels.materials && std::accumulate(weights.begin(), weights.end(), 0) != 255) {
            return fail("the weights of a voxel's materials must sum to 255; correct them");
        }
    }
    return {};
}

Created create_for(const Paste& paste, const StrokeRules& rules) {
    if (paste.voxels == nullptr) {
        return fail("there are no voxels to paste; set \"voxels\"");
    }
    const VoxelBuffer& voxels = *paste.voxels;
    KARST_TRY(check_edit_bounds({paste.position, Vec3d(paste.position) + Vec3d(voxels.size() - 1)},
                                rules.precision));
    if (!paste.mask.empty() && paste.mask.size() != voxels.voxel_count()) {
        return fail("the mask has ", paste.mask.size(), " entries; give it one for each of the ",
                    voxels.voxel_count(), " voxels, or none");
    }
    KARST_TRY(check_values(voxels, paste.channels));
    return std::make_unique<PasteStroke>(paste.position, paste.voxels, paste.channels,
                                         paste.mask.empty() ? nullptr : &paste.mask);
}

Created create_for(const SetVoxel& set, const StrokeRules& rules) {
    const auto voxel = std::make_shared<VoxelBuffer>(Vec3i(1));
    const auto take = [](const auto& value, auto& channel) {
        channel.fill(value.value_or(channel[0]));
        return value.has_value();
    };
    const ChannelSet channels{take(set.sdf, voxel->sdf), take(set.type, voxel->type),
                              take(set.materials, voxel->materials), take(set.color, voxel->color),
                              take(set.data, voxel->data)};
    if (channels == ChannelSet{}) {
        return fail("nothing is set; give a distance, a type, materials, a colour or data");
    }
    return create_for(Paste{set.position, voxel, channels}, rules);
}

Created create_for(const Freeze& freeze, const StrokeRules& rules) {
    KARST_TRY(check_edit_bounds(freeze.box, rules.precision));
    return std::make_unique<FreezeStroke>(VoxelRange::inside(freeze.box), rules.channels);
}

/// Attachments and instances are not in buffers, so there is only something to check.
Created create_for(const Attach& attach, const StrokeRules& rules) {
    constexpr std::size_t most_bytes = 1 << 20;
    KARST_TRY(check_edit_bounds({attach.position, attach.position}, rules.precision));
    if (attach.bytes.size() > most_bytes) {
        return fail("the attachment has ", attach.bytes.size(), " bytes; keep it to ", most_bytes);
    }
    return std::make_unique<FreezeStroke>(VoxelRange{}, ChannelSet{});
}

Created create_for(const ChangeInstance& change, const StrokeRules& rules) {
    KARST_TRY(check_edit_bounds({change.home, change.home}, rules.precision));
    const Vec3 scale = change.scale.value_or(Vec3(1));
    const auto data = change.data.value_or(std::array<float, 4>{});
    for (const float number : {scale.x, scale.y, scale.z, data[0], data[1], data[2], data[3]}) {
        if (!std::isfinite(number)) {
            return fail("the instance's scale or data has ", number, "; use finite numbers");
        }
    }
    return std::make_unique<FreezeStroke>(VoxelRange{}, ChannelSet{});
}

Created create_for(const Brush& brush, const StrokeRules& rules) {
    return create_brush_stroke(brush, rules);
}

}  // namespace

Result<> check_edit_bounds(const Box& box, Precision precision) {
    if (!is_in_world(box, precision)) {
        return fail("the edit is empty, not a number, or too far out; keep it within ",
                    max_coordinate_for(precision), " voxels of the origin, with min below max");
    }
    const double size = std::max({box.size().x, box.size().y, box.size().z});
    if (size > max_edit_size) {
        return fail("the edit spans ", size, " voxels, and the limit is ", max_edit_size,
                    "; split it, or use a modifier");
    }
    return {};
}

Result<std::unique_ptr<Stroke>> Stroke::create(const Edit& edit, const StrokeRules& rules) {
    return std::visit([&](const auto& kind) { return create_for(kind, rules); }, edit);
}

}  // namespace karst::modifiers
