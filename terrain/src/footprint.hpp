// The space that a group of changes depends on.
#pragma once

#include <vector>

#include "streaming/src/changed_space.hpp"

namespace karst::terrain {

/// The voxels that its chunks are made from, and those whose change it shows. Two groups whose
/// footprints are apart may be shown in either order.
class Footprint {
public:
    void add(const ChunkKey& key, int chunk_size);
    void add(const streaming::ChangedSpace& changed);

    [[nodiscard]] bool meets(const Footprint& other) const;

private:
    void add(const Box& box);

    bool is_everything_ = false;
    Box hull_;
    std::vector<Box> boxes_;
};

}  // namespace karst::terrain
