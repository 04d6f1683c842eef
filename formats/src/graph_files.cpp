#include "formats/src/graph_files.hpp"

#include "core/src/fail.hpp"
#include "formats/src/blocks/world_graph.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/importer.hpp"
#include "formats/src/godot/scene/scene_tree.hpp"
#include "formats/src/images/exr.hpp"
#include "formats/src/images/heightmap.hpp"
#include "graph/src/document/graph_errors.hpp"
#include "karst/formats/image_files.hpp"
#include "karst/formats/mesh_files.hpp"
#include "karst/formats/world_file.hpp"

namespace karst::formats {

namespace fs = std::filesystem;
using graph::Json;

Result<Json> read_karst_file(const FileSource& files, const fs::path& path) {
    KARST_ASSIGN(const std::string bytes, files.read(path));
    KARST_ASSIGN(Json json, within(to_text(path), graph::parse_json(bytes)));
    if (!is_world_graph(json)) {
        KARST_TRY(within(to_text(path), graph::check_version(json)));
    }
    return json;
}

bool is_godot_file(const fs::path& path) {
    const std::string extension = extension_of(godot::SceneAddress::of(path).file);
    return extension == ".tres" || extension == ".tscn" || extension == ".res" ||
           extension == ".scn";
}

Result<Graph> GraphLoader::load(const fs::path& path) {
    if (is_godot_file(path)) {
        return godot::Importer(files_, warnings_).import_file(path);
    }
    KARST_ASSIGN(const Json json, read_karst_file(files_, path));
    // What karst import writes for a scene serves as a generator, as the scene itself does.
    const Json* const generator = json.find("generator");
    if (generator != nullptr && generator->as<graph::JsonObject>() != nullptr &&
        json.find("nodes") == nullptr) {
        warnings_.push_back(
            concat(to_text(path), ": it is a world, and only its generator is used here"));
        return read(*generator, path);
    }
    return read(json, path);
}

graph::GraphFiles GraphLoader::files_of(const fs::path& path) {
    const fs::path folder = path.parent_path();
    return {
        [this, folder](const Json& reference) { return image(reference, folder); },
        [this, folder](const std::string& name) { return function(resolve_path(folder, name)); },
        [this, folder](const std::string& name, int resolution) {
            return mesh(resolve_path(folder, name), resolution);
        },
        custom_nodes_, constants_};
}

Result<Graph> GraphLoader::read(const Json& json, const fs::path& path) {
    if (is_world_graph(json)) {
        return import_world_graph(json, to_text(path), warnings_);
    }
    const std::string identity = to_text(files_.identity_of(path));
    if (std::find(open_files_.begin(), open_files_.end(), identity) != open_files_.end()) {
        return fail(graph::describe_recursion(open_files_, identity));
    }
    KARST_TRY(graph::check_nesting(open_files_.size()));
    open_files_.push_back(identity);
    Result<Graph> graph = graph::read_graph(json, to_text(path), files_of(path));
    open_files_.pop_back();
    return graph;
}

Result<Graph> GraphLoader::read_or_load(const Json& json, const fs::path& path) {
    const auto* const file = json.as<std::string>();
    return file != nullptr ? load(resolve_path(path.parent_path(), *file)) : read(json, path);
}

Result<MeshShape::Pointer> GraphLoader::mesh(const fs::path& path, int resolution) {
    MeshShape::Pointer& known = meshes_[{files_.identity_of(path), resolution}];
    if (known == nullptr) {
        KARST_ASSIGN(const Mesh loaded, load_mesh(files_, path));
        KARST_ASSIGN(known, within(to_text(path), MeshShape::bake(loaded, resolution)));
    }
    return known;
}

Result<std::shared_ptr<const Graph>> GraphLoader::function(const fs::path& path) {
    std::shared_ptr<const Graph>& known = functions_[files_.identity_of(path)];
    if (known == nullptr) {
        KARST_ASSIGN(Graph graph, load(path));
        known = std::make_shared<const Graph>(std::move(graph));
    }
    return known;
}

Result<std::shared_ptr<const Image>> GraphLoader::image(const Json& reference,
                                                        const fs::path& folder) {
    std::string file;
    HeightmapOptions options;
    if (!reference.read(file)) {
        KARST_ASSIGN(options, read_heightmap_options(reference));
        KARST_TRY(reference.read("file", file));
    }
    const fs::path path = resolve_path(folder, file);
    std::shared_ptr<const Image>& known = images_[concat(
        reference.as<std::string>() != nullptr ? "" : graph::format_json_line(reference),
        to_text(files_.identity_of(path)))];
    if (known == nullptr) {
        KARST_ASSIGN(Image loaded, load_heightmap(files_, path, options, warnings_));
        known = std::make_shared<const Image>(std::move(loaded));
    }
    return known;
}

Result<Json> write_graph_beside(const Graph& graph, const fs::path& path, const FileSink& sink) {
    constexpr std::size_t most_inline_pixels = 256;
    int count = 0;
    const auto save_image = [&](const Image& image) -> Result<Json> {
        if (image.pixels().size() <= most_inline_pixels) {
            return {};
        }
        const fs::path name = path.stem() += concat(".image", ++count, ".exr");
        KARST_ASSIGN(const std::string bytes, encode_exr(image));
        KARST_TRY(sink ? sink(name, bytes) : write_file(path.parent_path() / name, bytes));
        return Json{to_text(name)};
    };
    return graph::write_graph(graph, save_image);
}

}  // namespace karst::formats

namespace karst {

Result<> save_graph(const Graph& graph, const std::filesystem::path& path) {
    return public_call([&]() -> Result<> {
        KARST_ASSIGN(const graph::Json json, formats::write_graph_beside(graph, path));
        return formats::write_file(path, graph::format_json(json));
    });
}

}  // namespace karst
