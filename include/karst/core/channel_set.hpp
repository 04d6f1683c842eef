// A choice among the channels of a voxel buffer.
#pragma once

namespace karst {

struct ChannelSet {
    bool sdf = false;
    bool type = false;
    bool materials = false;

    [[nodiscard]] static constexpr ChannelSet all() { return {true, true, true}; }

    friend constexpr ChannelSet operator&(ChannelSet a, ChannelSet b) {
        return {a.sdf && b.sdf, a.type && b.type, a.materials && b.materials};
    }
    friend bool operator==(const ChannelSet&, const ChannelSet&) = default;
};

}  // namespace karst
