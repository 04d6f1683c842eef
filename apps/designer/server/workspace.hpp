// The one draft that all open pages share, and the calls that they make on it.
#pragma once

#include <mutex>

#include "designer/server/packet.hpp"
#include "designer/server/terrain_feed.hpp"

namespace karst::designer {

/// The draft lives here and not in the page, so a reload loses nothing, and two windows agree.
/// Any thread may call it. Only what touches the draft holds the lock; previews and terrain are
/// made from copies that never change.
class Workspace {
public:
    explicit Workspace(const Launch& launch);

    /// Opens the world, unless there is no such file yet.
    [[nodiscard]] Result<> open();

    /// Answers one of the calls of page/api/client.ts with a Packet.
    [[nodiscard]] Result<std::string> answer(const std::string& call, const Json& request);

    [[nodiscard]] Result<std::string> add_file(const std::string& graph, const std::string& name,
                                               std::string bytes);

    /// The file that saving writes.
    [[nodiscard]] std::filesystem::path path();

    /// Whether ending now would lose something that a person has done.
    [[nodiscard]] bool has_unsaved_edits();

private:
    /// Does something to the draft under the lock, and answers with that and the new state.
    using Action = std::function<Result<JsonObject>(Draft&)>;
    Result<std::string> act(const Json& request, const Action& action);
    [[nodiscard]] JsonObject describe_state(const Json& request) const;

    Result<Preview> preview_for(const Json& request);

    Result<std::string> answer_library(const Json& request);
    Result<std::string> answer_state(const Json& request);
    Result<std::string> answer_create(const Json& request);
    Result<std::string> answer_edit(const Json& request);
    Result<std::string> answer_undo(const Json& request);
    Result<std::string> answer_redo(const Json& request);
    Result<std::string> answer_save(const Json& request);
    Result<std::string> answer_take_from_disk(const Json& request);
    Result<std::string> answer_copy(const Json& request);
    Result<std::string> answer_files(const Json& request);
    Result<std::string> answer_image(const Json& request);
    Result<std::string> answer_slices(const Json& request);
    Result<std::string> answer_report(const Json& request);
    Result<std::string> answer_tiles(const Json& request);
    Result<std::string> answer_eye(const Json& request);
    Result<std::string> answer_terrain(const Json& request);
    Result<std::string> answer_ground_layers(const Json& request);

    std::filesystem::path path_;
    DraftOptions options_;
    TerrainFeed feed_;

    std::mutex mutex_;
    std::optional<Draft> draft_;  ///< None until an example is chosen for a new world.
};

}  // namespace karst::designer
