// The commands and their options. Each prints its result to standard output.
#pragma once

#include <glm/vec2.hpp>
#include <string>

#include "bake/shard.hpp"
#include "stage.hpp"

namespace karst::cli {

struct RenderOptions {
    WorldOptions world;
    std::filesystem::path output;
    std::optional<Vec3d> look;
    glm::ivec2 size{1280, 720};
    std::optional<double> water;
    bool tint_lods = false;
};

struct ExportOptions {
    WorldOptions world;
    std::filesystem::path output;
};

struct SampleOptions {
    WorldOptions world;
    std::filesystem::path points;
};

struct ImportOptions {
    std::filesystem::path source;
    std::filesystem::path output;
    std::string node;
};

struct EditOptions {
    WorldOptions world;
};

struct CheckOptions {
    std::filesystem::path save;
    bool repair = false;
};

struct CompactOptions {
    std::filesystem::path save;
};

struct NodesOptions {
    bool json = false;
    bool markdown = false;
};

struct InspectOptions {
    WorldOptions world;
    std::optional<Vec3d> min;
    std::optional<Vec3d> max;
    bool time = false;
    bool tape = false;
    bool dot = false;
    bool clipped = false;
    std::optional<std::string> slice;
    std::string plane = "xy";
    std::filesystem::path output;
};

struct TilesOptions {
    std::filesystem::path graph;
    ParameterValues parameters;
    ParameterTexts parameter_texts;
    glm::ivec2 origin{0};
    glm::ivec2 size{64};
    std::optional<std::string> output_node;
    std::optional<int> seed;
    std::filesystem::path picture;
    std::filesystem::path world_graph;
};

struct GlslOptions {
    WorldOptions world;
    std::filesystem::path output;
    std::optional<std::string> prefix;
    bool is_function_only = false;
    bool is_distance_only = false;
};

struct ScatterOptions {
    WorldOptions world;
    Box box;
};

struct BakeOptions {
    WorldOptions world;
    Box box;
    std::filesystem::path output;
    int lod = 0;
    std::optional<Shard> shard;
};

struct ViewOptions {
    WorldOptions world;
    std::optional<Vec3d> look;
    glm::ivec2 size{1280, 720};
};

struct DesignOptions {
    std::filesystem::path path;
    std::string node;
    std::filesystem::path folder;
    std::filesystem::path output;
    int port = 0;
    bool has_no_browser = false;
    bool ends_when_unused = false;
};

[[nodiscard]] std::vector<std::string> workload_names();

struct BenchOptions {
    std::string workload;
    WorldOptions world;
    Vec3d center{0};
    int lod = 0;
    std::optional<double> seconds;
};

[[nodiscard]] Result<> run(const RenderOptions& options);
[[nodiscard]] Result<> run(const ExportOptions& options);
[[nodiscard]] Result<> run(const SampleOptions& options);
[[nodiscard]] Result<> run(const ImportOptions& options);
[[nodiscard]] Result<> run(const EditOptions& options);
[[nodiscard]] Result<> run(const CheckOptions& options);
[[nodiscard]] Result<> run(const CompactOptions& options);
[[nodiscard]] Result<> run(const NodesOptions& options);
[[nodiscard]] Result<> run(const InspectOptions& options);
[[nodiscard]] Result<> run(const TilesOptions& options);
[[nodiscard]] Result<> run(const GlslOptions& options);
[[nodiscard]] Result<> run(const ScatterOptions& options);
[[nodiscard]] Result<> run(const BakeOptions& options);
[[nodiscard]] Result<> run(const ViewOptions& options);
[[nodiscard]] Result<> run(const DesignOptions& options);
[[nodiscard]] Result<> run(const BenchOptions& options);

}  // namespace karst::cli
