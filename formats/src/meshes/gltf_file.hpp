// A glTF's document, and the numbers in its buffers.
#pragma once

#include <filesystem>
#include <map>
#include <string_view>

#include "graph/src/document/json.hpp"
#include "karst/formats/file_source.hpp"

namespace karst::formats {

/// The most vertices, and the most triangles, in a scene with all its instances.
inline constexpr std::size_t most_gltf_items = 1 << 25;

/// An object's member that is a list; empty if it is absent or anything else.
[[nodiscard]] std::span<const graph::Json> gltf_list(const graph::Json& object,
                                                     std::string_view key);

/// The data of an object's extension, or null.
[[nodiscard]] const graph::Json* gltf_extension(const graph::Json& object, std::string_view name);

class GltfFile {
public:
    /// Takes a .gltf or a .glb, and fails if it requires an extension that is not read. The
    /// arguments must outlive the result. Buffers are read when first used, and pictures never.
    [[nodiscard]] static Result<GltfFile> open(std::string_view bytes, const FileSource& files,
                                               const std::filesystem::path& folder);

    [[nodiscard]] const graph::Json& root() const { return root_; }

    /// The place in a top-level list, such as "nodes", that `index` names. It may be null.
    [[nodiscard]] Result<std::size_t> index_in(std::string_view list,
                                               const graph::Json* index) const;
    [[nodiscard]] Result<const graph::Json*> item(std::string_view list,
                                                  const graph::Json* index) const;

    /// All the components of an accessor of the given type, such as "VEC3". Sparse ones are
    /// filled in, and normalised ones scaled.
    [[nodiscard]] Result<std::vector<double>> numbers(const graph::Json* index,
                                                      std::string_view type);

private:
    struct Components;

    GltfFile(const FileSource& files, const std::filesystem::path& folder)
        : files_(&files), folder_(&folder) {}

    Result<std::string_view> buffer(const graph::Json* index);
    Result<std::vector<double>> read_accessor(const graph::Json& accessor, std::size_t width);
    Result<std::vector<double>> read_view(const graph::Json& user, const Components& components);
    Result<> apply_sparse(const graph::Json& sparse, Components components,
                          std::vector<double>& numbers);

    const FileSource* files_;
    const std::filesystem::path* folder_;
    graph::Json root_;
    std::string_view binary_chunk_;
    std::map<std::size_t, std::string> buffers_;
};

}  // namespace karst::formats
