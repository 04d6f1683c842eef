// A VoxelInstancer's library, as point nodes.
//
// godot_voxel scatters over the triangles of each mesh, with its own random numbers. Karst scatters
// over the generator's surface. So the instances are not in the same places, but there are as many
// to an area, and the same rules of slope, height and noise thin them out.
#pragma once

#include "formats/src/godot/scene/materials.hpp"

namespace karst::formats::godot {

struct InstanceLayer {
    std::string name;  ///< Of its RenderMesh node.
    Object* item = nullptr;
};

/// Adds a RenderMesh node for each item that has a generator, and the nodes before it.
[[nodiscard]] std::vector<InstanceLayer> add_instances(Conversion& conversion, Materials& materials,
                                                       Object& instancer, Graph& graph);

}  // namespace karst::formats::godot
