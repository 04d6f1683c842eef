// One VoxelBlockyModel, as a block of a world file.
#pragma once

#include "formats/src/godot/scene/materials.hpp"
#include "graph/src/document/json.hpp"

namespace karst::formats::godot {

/// What a model gets from its library and its terrain.
struct ModelSurroundings {
    Object* material_override = nullptr;  ///< The terrain's, which goes before the model's own.
    Object* fallback_material = nullptr;
    int atlas_size = 16;  ///< For the models of libraries from before godot_voxel 1.1.
};

/// All its keys but "id".
[[nodiscard]] Result<graph::JsonObject> convert_model(Conversion& conversion, Materials& materials,
                                                      Object& model, const std::string& name,
                                                      const ModelSurroundings& surroundings);

/// A block that is neither seen nor felt.
[[nodiscard]] graph::JsonObject empty_block();

}  // namespace karst::formats::godot
