// Graphs together with the files that they name.
#pragma once

#include <filesystem>
#include <map>

#include "graph/src/document/graph_format.hpp"
#include "karst/formats/file_source.hpp"

namespace karst::formats {

/// The document in a Karst file, with its version checked, or in a WorldGraph.
/// Errors start with the path.
[[nodiscard]] Result<graph::Json> read_karst_file(const FileSource& files,
                                                  const std::filesystem::path& path);

[[nodiscard]] bool is_godot_file(const std::filesystem::path& path);

/// Takes the name of a file that belongs beside a document, and its bytes.
using FileSink = std::function<Result<>(const std::filesystem::path& name, std::string_view bytes)>;

/// The document of a graph that is to stand at `path`. Large images go into files beside that,
/// which are written unless there is a `sink` to take them.
[[nodiscard]] Result<graph::Json> write_graph_beside(const Graph& graph,
                                                     const std::filesystem::path& path,
                                                     const FileSink& sink = {});

/// Reads each function, image and mesh once, however often it is named.
class GraphLoader {
public:
    GraphLoader(FileSource files, std::vector<std::string>& warnings,
                std::shared_ptr<const CustomNodes> custom_nodes = {})
        : files_(std::move(files)), warnings_(warnings), custom_nodes_(std::move(custom_nodes)) {}

    [[nodiscard]] const FileSource& files() const { return files_; }

    /// See GraphFiles::constants.
    void set_constants(std::vector<Parameter> constants) { constants_ = std::move(constants); }

    /// Lets graph files be read again, while images and meshes stay.
    void forget_functions() { functions_.clear(); }

    /// How a graph in the file at `path` gets what it names. It refers to this loader.
    [[nodiscard]] graph::GraphFiles files_of(const std::filesystem::path& path);

    /// From a Karst graph file, a WorldGraph or a Godot resource.
    [[nodiscard]] Result<Graph> load(const std::filesystem::path& path);

    /// From JSON that stands in the file at `path`.
    [[nodiscard]] Result<Graph> read(const graph::Json& json, const std::filesystem::path& path);

    /// The same, or from another file if the JSON is its path.
    [[nodiscard]] Result<Graph> read_or_load(const graph::Json& json,
                                             const std::filesystem::path& path);

    [[nodiscard]] Result<MeshShape::Pointer> mesh(const std::filesystem::path& path,
                                                  int resolution);

private:
    Result<std::shared_ptr<const Graph>> function(const std::filesystem::path& path);
    Result<std::shared_ptr<const Image>> image(const graph::Json& reference,
                                               const std::filesystem::path& folder);

    FileSource files_;
    std::vector<std::string>& warnings_;
    std::shared_ptr<const CustomNodes> custom_nodes_;
    std::vector<Parameter> constants_;
    std::map<std::filesystem::path, std::shared_ptr<const Graph>> functions_;
    std::map<std::string, std::shared_ptr<const Image>> images_;
    std::map<std::pair<std::filesystem::path, int>, MeshShape::Pointer> meshes_;
    std::vector<std::string> open_files_;
};

}  // namespace karst::formats
