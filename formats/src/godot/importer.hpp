// godot_voxel's generators as graphs.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/src/godot/project.hpp"
#include "karst/graph/graph.hpp"

namespace karst::formats::godot {

/// A VoxelGraphFunction, with the pins that its ports became.
struct ImportedFunction {
    std::shared_ptr<const Graph> graph;

    struct Port {
        std::string name;  ///< What a calling node stores its value under.
        std::string pin;   ///< Empty for an input that the function does not use.
    };
    std::vector<Port> inputs;
    std::vector<Port> outputs;
};

/// Converts each resource once, so that what is shared in Godot is shared here.
class Importer {
public:
    Importer(FileSource files, std::vector<std::string>& warnings)
        : project_(std::move(files)), warnings_(warnings) {}

    /// The generator of a .tres or a .tscn file.
    [[nodiscard]] Result<Graph> import_file(const std::filesystem::path& path);
    [[nodiscard]] Result<Graph> import_generator(const Resource& generator);

    // What the entry of a dictionary in `file` refers to.
    [[nodiscard]] Result<std::shared_ptr<const Curve>> curve(const File& file, const Value& holder);
    [[nodiscard]] Result<std::shared_ptr<const Image>> image(const File& file, const Value& holder);
    [[nodiscard]] Result<const ImportedFunction*> function(const File& file, const Value& holder);

    [[nodiscard]] Project& project() { return project_; }

    /// Repeats are dropped.
    void warn(std::string message);
    void warn_of_stray_text();

private:
    Result<Resource> find_generator(const File& file, const std::string& node);

    Project project_;
    std::vector<std::string>& warnings_;
    std::map<const Section*, std::shared_ptr<const Curve>> curves_;
    std::map<std::pair<std::filesystem::path, const Section*>, std::shared_ptr<const Image>>
        images_;
    std::map<const Section*, Result<ImportedFunction>> functions_;
    std::vector<const Section*> open_functions_;
    std::vector<std::string> open_names_;
};

}  // namespace karst::formats::godot
