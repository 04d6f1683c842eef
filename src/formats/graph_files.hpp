// Graphs together with the files that they name.
#pragma once

#include <filesystem>
#include <map>

#include "graph/document/graph_format.hpp"

namespace karst::formats {

/// The document in a Karst file, with its version checked. Errors start with the path.
[[nodiscard]] Result<graph::Json> read_karst_file(const std::filesystem::path& path);

[[nodiscard]] bool is_godot_file(const std::filesystem::path& path);

/// Reads each function and image once, however often it is named.
class GraphLoader {
public:
    explicit GraphLoader(std::vector<std::string>& warnings) : warnings_(warnings) {}

    /// From a Karst graph file or a Godot resource.
    [[nodiscard]] Result<Graph> load(const std::filesystem::path& path);

    /// From JSON that stands in the file at `path`.
    [[nodiscard]] Result<Graph> read(const graph::Json& json, const std::filesystem::path& path);

private:
    Result<std::shared_ptr<const Graph>> function(const std::filesystem::path& path);
    Result<std::shared_ptr<const Image>> image(const graph::Json& reference,
                                               const std::filesystem::path& folder);

    std::vector<std::string>& warnings_;
    std::map<std::filesystem::path, std::shared_ptr<const Graph>> functions_;
    std::map<std::string, std::shared_ptr<const Image>> images_;
    std::vector<std::string> open_files_;
};

}  // namespace karst::formats
