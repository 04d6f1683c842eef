// A choice among the channels of a voxel buffer.
#pragma once

namespace karst {

struct ChannelSet {
    bool sdf = false;
    bool type = false;
    bool materials = false;
    bool color = false;
    bool data = false;

    [[nodiscard]] static constexpr ChannelSet all() { return {true, true, true, true, true}; }

    friend constexpr ChannelSet operator&(ChannelSet a, ChannelSet b) {
        return {a.sdf && b.sdf, a.type && b.type, a.materials && b.materials, a.color && b.color,
                a.data && b.data};
    }
    friend constexpr ChannelSet operator|(ChannelSet a, ChannelSet b) {
        return {a.sdf || b.sdf, a.type || b.type, a.materials || b.materials, a.color || b.color,
                a.data || b.data};
    }
    friend bool operator==(const ChannelSet&, const ChannelSet&) = default;
};

}  // namespace karst
