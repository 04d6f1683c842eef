// A world as the command line asks for it: loaded, compiled and streamed.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "karst/formats/world_file.hpp"
#include "karst/generators/graph_generator.hpp"
#include "karst/streaming/save.hpp"
#include "karst/terrain/terrain.hpp"

namespace karst::cli {

/// The values of --set that are not single numbers, by name. Each is read as its parameter's type.
using ParameterTexts = std::map<std::string, std::string>;

/// The options that most commands share. What is not given comes from the world file.
struct WorldOptions {
    std::filesystem::path path;
    std::filesystem::path save;
    std::filesystem::path script;
    ParameterValues parameters;
    ParameterTexts parameter_texts;
    EvaluationOptions evaluation;
    std::optional<int> seed;
    std::optional<int> threads;
    std::vector<Vec3d> viewers;
    std::optional<double> view_distance;
    std::optional<int> lod_count;
    std::optional<double> lod_distance;
    std::optional<int> chunk_size;
    std::optional<float> simplify;
    bool packed = false;
    std::optional<int> detail;  ///< DetailSettings::texels_per_cell.
    std::string node;           ///< The terrain to take from a Godot scene.

    /// The path as load_world() takes it.
    [[nodiscard]] std::filesystem::path address() const;

    /// By default, one for each core.
    [[nodiscard]] int thread_count() const;

    /// Puts in the LOD settings, the mesh settings and the view distance that are given.
    void adjust(WorldSetup& setup) const;
};

/// The meshes that a terrain has handed over, kept as a host would.
class ShownMeshes {
public:
    /// Fails with the update's first error, if it has any.
    [[nodiscard]] Result<> apply(Update update);

    /// In the order of their keys.
    [[nodiscard]] std::vector<ChunkMesh> list() const;

    /// In the same order, with null for a chunk that has no detail texture.
    [[nodiscard]] std::vector<std::shared_ptr<const DetailTexture>> details() const;

private:
    struct Shown {
        ChunkMesh chunk;
        std::shared_ptr<const DetailTexture> detail;
    };

    std::map<ChunkKey, Shown> chunks_;
};

struct Stage {
    WorldOptions options;
    World world;
    WorldSetup setup;  ///< With the options applied.

    [[nodiscard]] const Generator& generator() const { return *setup.settings.generator; }

    /// Prints the world's warnings.
    [[nodiscard]] static Result<Stage> open(const WorldOptions& options);

    /// Fails for a world of passes.
    [[nodiscard]] Result<const GraphGenerator*> graph() const;

    /// That of --save, or else the world's own, or else null.
    [[nodiscard]] Result<std::shared_ptr<Store>> open_store(SaveAccess access) const;

    /// With the world's modifiers, the save and the script, and no viewers yet. The save is only
    /// read, unless `committed` is given: that hears of each commit that the script makes.
    [[nodiscard]] Result<Terrain> make_terrain(const std::function<void()>& committed = {}) const;
    /// The same, with other settings than those of `setup` and the options.
    [[nodiscard]] Result<Terrain> make_terrain(TerrainSettings settings,
                                               const std::function<void()>& committed = {}) const;

    /// Those of the options, or else the world's own, or else none.
    [[nodiscard]] std::vector<Vec3d> viewers() const;

    /// What the viewers see once streaming is idle. Shows progress on a terminal.
    [[nodiscard]] Result<ShownMeshes> stream(std::span<const Vec3d> viewers) const;
};

/// Such as "12 chunks, 3400 triangles, 56 instances".
[[nodiscard]] std::string describe(std::span<const ChunkMesh> chunks);

/// As x,y,z, to standard output. With doubles it has all their digits, and else the stream's.
void print_position(const Vec3d& position, Precision precision);

/// Replaces the line of progress, if standard error is a terminal. Empty text clears it.
void show_progress(std::string_view text);

[[nodiscard]] Result<> set_parameters(World& world, const ParameterTexts& texts);

void warn(std::string_view message);

}  // namespace karst::cli
