#include "formats/src/godot/importer.hpp"

#include <algorithm>

#include "formats/src/files.hpp"
#include "formats/src/godot/builtin_import.hpp"
#include "formats/src/godot/graph_import.hpp"
#include "formats/src/godot/scene/scene_tree.hpp"
#include "formats/src/godot/table_resources.hpp"
#include "graph/src/document/graph_errors.hpp"

namespace karst::formats::godot {

Result<Graph> Importer::import_file(const std::filesystem::path& path) {
    const SceneAddress address = SceneAddress::of(path);
    KARST_ASSIGN(const File* const file, project_.open(address.file));
    KARST_ASSIGN(const Resource generator, find_generator(*file, address.node));
    KARST_ASSIGN(Graph graph, import_generator(generator));
    warn_of_stray_text();
    return graph;
}

Result<Graph> Importer::import_generator(const Resource& generator) {
    const std::string name = to_text(generator.path);
    const bool is_graph =
        generator.type == "VoxelGeneratorGraph" || generator.type == "VoxelGraphFunction";
    KARST_ASSIGN(Graph graph, within(name, is_graph ? import_graph(*this, generator)
                                                    : import_builtin(*this, generator)));
    graph.name = name;
    KARST_TRY(check_graph(graph));
    return graph;
}

Result<Resource> Importer::find_generator(const File& file, const std::string& node) {
    if (file.sections[0].tag == "gd_resource") {
        return Project::main_resource(file);
    }
    KARST_ASSIGN(const SceneTree tree, SceneTree::read(project_, file));
    KARST_ASSIGN(const SceneNode* const terrain, tree.choose_terrain(node, warnings_));
    const PropertyLayer& layer = terrain->layer_with("generator");
    return within(concat(to_text(file.path), ": node ", quote(terrain->name)),
                  project_.follow(*layer.file, *layer.properties, "generator", {}));
}

void Importer::warn_of_stray_text() {
    for (const std::string& message : project_.stray_texts()) {
        warn(message);
    }
}

Result<std::shared_ptr<const Curve>> Importer::curve(const File& file, const Value& holder) {
    KARST_ASSIGN(const Resource resource, project_.follow(file, holder, "curve", {"Curve"}));
    std::shared_ptr<const Curve>& known = curves_[resource.section];
    if (known == nullptr) {
        KARST_ASSIGN(Curve curve, within("\"curve\"", read_curve(resource)));
        known = std::make_shared<const Curve>(std::move(curve));
    }
    return known;
}

Result<std::shared_ptr<const Image>> Importer::image(const File& file, const Value& holder) {
    KARST_ASSIGN(const Resource resource, project_.follow(file, holder, "image", {}));
    std::shared_ptr<const Image>& known =
        images_[{project_.source().identity_of(resource.path), resource.section}];
    if (known == nullptr) {
        KARST_ASSIGN(Image image,
                     within("\"image\"", read_image(project_.source(), resource, warnings_)));
        known = std::make_shared<const Image>(std::move(image));
    }
    return known;
}

Result<const ImportedFunction*> Importer::function(const File& file, const Value& holder) {
    KARST_ASSIGN(const Resource resource,
                 project_.follow(file, holder, "_function", {"VoxelGraphFunction"}));
    if (!functions_.contains(resource.section)) {
        const auto open =
            std::find(open_functions_.begin(), open_functions_.end(), resource.section);
        if (open != open_functions_.end()) {
            return fail(graph::describe_recursion(open_names_, resource.name));
        }
        KARST_TRY(graph::check_nesting(open_functions_.size() + 1));
        open_functions_.push_back(resource.section);
        open_names_.push_back(resource.name);
        functions_.emplace(resource.section,
                           within(resource.name, import_function(*this, resource)));
        open_functions_.pop_back();
        open_names_.pop_back();
    }
    return functions_.at(resource.section).map([](const ImportedFunction& found) {
        return &found;
    });
}

void Importer::warn(std::string message) {
    constexpr std::size_t most_warnings = 100;
    if (warnings_.size() < most_warnings &&
        std::find(warnings_.begin(), warnings_.end(), message) == warnings_.end()) {
        warnings_.push_back(std::move(message));
    }
}

}  // namespace karst::formats::godot
