// Working out what a draft's files mean, after each change.
#pragma once

#include "editor/src/analysis/analysis.hpp"

namespace karst::editor {

/// A draft is analysed in two ways. First its graphs are read and compiled by code that carries on
/// after a fault, which finds all faults and gives the previews. If there are none, the world is
/// loaded as load_world() would. So a draft shows no error exactly when a game can load it.
///
/// Images, meshes and the world's settings are kept from one analysis to the next.
class Analyser {
public:
    Analyser(FileStore& files, std::filesystem::path path,
             std::shared_ptr<const CustomNodes> custom_nodes);

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// Call it when a file has changed on disk.
    void forget_files();

    /// These are shown until the draft is closed.
    void add_warnings(std::span<const std::string> warnings);

    /// `previous` may be null.
    [[nodiscard]] std::shared_ptr<const Analysis> analyse(const Analysis* previous);

private:
    /// The world without its generator.
    [[nodiscard]] const Result<World>& read_settings(const Json& settings);
    [[nodiscard]] Result<std::shared_ptr<const DraftWorld>> load(const Json& document, World world,
                                                                 bool is_tiles);
    void analyse_document(const Json& document, Analysis& analysis);

    FileStore& files_;
    std::filesystem::path path_;
    std::shared_ptr<const CustomNodes> custom_nodes_;
    std::vector<std::string> lasting_warnings_;
    std::vector<std::string> file_warnings_;  ///< The loader's.
    std::optional<formats::GraphLoader> loader_;

    Json settings_json_;
    std::optional<Result<World>> settings_;

    /// The last world that was loaded, and a hash of all that it was made from.
    std::shared_ptr<const DraftWorld> loaded_;
    std::optional<std::uint64_t> loaded_hash_;
};

}  // namespace karst::editor
