// A draft in a folder of its own.
#pragma once

#include <algorithm>
#include <iterator>

#include "karst/editor/draft.hpp"
#include "support/dice.hpp"
#include "support/results.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {

inline const std::filesystem::path example_worlds =
    std::filesystem::path(KARST_SOURCE_DIR) / "examples/worlds";

inline std::string bytes_of(const std::filesystem::path& path) {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

/// A graph file with these members in its "nodes", and those after that.
inline std::string graph_with(const std::string& nodes, const std::string& more = "") {
    return R"({"karst": 1, "nodes": {)" + nodes + "}" + (more.empty() ? "" : ", " + more) + "}";
}

/// Of a file as a game loads it: the distances, then the types, at points round the origin.
inline std::vector<float> voxels_of(const std::filesystem::path& path) {
    const std::vector<Vec3> points = Dice(5).points(60, 300);
    VoxelBuffer voxels({static_cast<int>(points.size()), 1, 1});
    must(set_up_world(must(load_world(path)))).settings.generator->sample(points, voxels);
    std::vector<float> values;
    for (std::size_t i = 0; i < points.size(); ++i) {
        values.insert(values.end(), {voxels.sdf[i], static_cast<float>(voxels.type[i])});
    }
    return values;
}

class Desk {
public:
    Desk() = default;
    explicit Desk(const std::string& text) { open(folder.write("w.json", text)); }

    void open(const std::filesystem::path& path, const DraftOptions& options = {}) {
        draft.emplace(must(Draft::open(path, options)));
    }

    void open_example(const std::string& name) {
        draft.emplace(must(
            Draft::create(folder.path / "w.json", {}, (example_worlds / name).generic_string())));
        must(draft->save());
    }

    [[nodiscard]] const DraftGraph& graph(std::size_t index = 0) const {
        return draft->outline().graphs.at(index);
    }

    [[nodiscard]] const DraftNode& node(const std::string& name, std::size_t index = 0) const {
        const std::vector<DraftNode>& nodes = graph(index).nodes;
        const auto found = std::find_if(nodes.begin(), nodes.end(),
                                        [&](const DraftNode& one) { return one.name == name; });
        return nodes.at(found - nodes.begin());
    }

    [[nodiscard]] const DraftInput& input(const PinName& name, std::size_t index = 0) const {
        const std::vector<DraftInput>& inputs = node(name.node, index).inputs;
        const auto found = std::find_if(inputs.begin(), inputs.end(), [&](const DraftInput& one) {
            return one.pin.name == name.pin;
        });
        return inputs.at(found - inputs.begin());
    }

    Result<DraftChange> apply(const DraftEdit& edit, std::size_t index = 0) {
        const std::string id = graph(index).id;
        return draft->apply(id, edit);
    }

    /// As "node.pin", sorted.
    [[nodiscard]] std::vector<std::string> places(
        Problem::Severity severity = Problem::Severity::error) const {
        std::vector<std::string> all;
        for (const Problem& problem : draft->outline().problems) {
            if (problem.severity == severity) {
                all.push_back(problem.node + '.' + problem.pin);
            }
        }
        std::sort(all.begin(), all.end());
        return all;
    }

    std::string saved() {
        must(draft->save());
        return bytes_of(draft->path());
    }

    std::vector<float> saved_voxels() {
        must(draft->save());
        return voxels_of(draft->path());
    }

    TemporaryFolder folder;
    std::optional<Draft> draft;
};

using Texts = std::vector<std::string>;

}  // namespace karst::test
