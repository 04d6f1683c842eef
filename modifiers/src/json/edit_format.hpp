// Between edits and JSON, for callers that can reach other files.
#pragma once

#include <functional>

#include "graph/src/document/graph_format.hpp"
#include "graph/src/document/json_arrays.hpp"
#include "karst/modifiers/edit_json.hpp"
#include "karst/modifiers/modifier.hpp"

namespace karst::modifiers {

/// In the order of BrushMode, which starts with those of ModifierMode.
inline constexpr std::array<std::string_view, 7> mode_names{"add",    "remove",  "replace", "paint",
                                                            "smooth", "flatten", "grow"};

/// In the order of Shape.
inline constexpr std::array<std::string_view, 6> shape_names{"sphere", "box",  "capsule",
                                                             "path",   "mesh", "graph"};

/// Where shapes that are not spelled out come from. Without a loader, naming a file is an error.
struct ShapeSources {
    const ShapeLibrary* library = nullptr;
    std::function<Result<MeshShape::Pointer>(const std::string& file, int resolution)> load_mesh;
    std::function<Result<Graph>(const std::string& file)> load_graph;
};

/// The place of a member's text among `names`, or `fallback` if there is no such member.
[[nodiscard]] Result<std::size_t> read_choice(const graph::Json& json, std::string_view key,
                                              std::span<const std::string_view> names,
                                              std::size_t fallback);

/// Reads the shape and the transform. Fails on any key that is neither theirs nor in `other_keys`.
[[nodiscard]] Result<> read_shape(const graph::Json& json, std::size_t kind,
                                  std::vector<std::string_view> other_keys,
                                  const ShapeSources& sources, Shape& shape, Transform& transform);

/// `other_ops` are those that the caller has looked for, to suggest them too.
[[nodiscard]] Result<Edit> read_edit(const graph::Json& json, const ShapeSources& sources,
                                     std::vector<std::string_view> other_ops = {});

[[nodiscard]] Result<Modifier> read_modifier(const graph::Json& json, const ShapeSources& sources);

// A paste's voxels, channels and mask: an object with arrays in base64.
[[nodiscard]] graph::Json write_voxels(const Paste& paste);
[[nodiscard]] Result<> read_voxels(const graph::Json& json, Paste& paste);

/// From the members "scale", "rotation", "position" and "basis", all optional.
[[nodiscard]] Result<Transform> read_transform(const graph::Json& json);

}  // namespace karst::modifiers
