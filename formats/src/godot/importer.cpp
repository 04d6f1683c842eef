#include "formats/src/godot/importer.hpp"

#include <algorithm>

#include "formats/src/files.hpp"
#include "formats/src/godot/builtin_import.hpp"
#include "formats/src/godot/graph_import.hpp"
#include "formats/src/godot/table_resources.hpp"
#include "graph/src/document/graph_errors.hpp"

namespace karst::formats::godot {

Result<Graph> Importer::import_file(const std::filesystem::path& path) {
    KARST_ASSIGN(const File* const file, project_.open(path));
    KARST_ASSIGN(const Resource generator, find_generator(*file));
    const std::string name = to_text(generator.path);
    const bool is_graph =
        generator.type == "VoxelGeneratorGraph" || generator.type == "VoxelGraphFunction";
    KARST_ASSIGN(Graph graph, within(name, is_graph ? import_graph(*this, generator)
                                                    : import_builtin(*this, generator)));
    graph.name = name;
    KARST_TRY(check_graph(graph));
    return graph;
}

Result<Resource> Importer::find_generator(const File& file) {
    if (file.sections[0].tag == "gd_resource") {
        return Project::main_resource(file);
    }
    std::vector<const Section*> terrains;
    for (const Section& section : file.sections) {
        // A node without a type is an instance of another scene, which may be a terrain.
        const std::string& type = section.attributes["type"].text;
        if (section.tag == "node" && !section.properties["generator"].is(Value::Kind::null) &&
            (type == "VoxelTerrain" || type == "VoxelLodTerrain" || type.empty())) {
            terrains.push_back(&section);
        }
    }
    if (terrains.empty()) {
        return fail(to_text(file.path), ": no VoxelTerrain or VoxelLodTerrain in the scene has a ",
                    "generator; assign one, or give the generator's own file");
    }
    const std::string place =
        concat(to_text(file.path), ": node ", quote(terrains[0]->attributes["name"].text));
    if (terrains.size() > 1) {
        warn(concat(place, " is used, the first of ", terrains.size(),
                    " terrains; to use another, save its generator as a .tres"));
    }
    return within(place, project_.follow(file, terrains[0]->properties, "generator", {}));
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
        KARST_ASSIGN(Image image, within("\"image\"", read_image(project_.source(), resource)));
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
