#include "stage.hpp"

#include <oneapi/tbb/info.h>

#include <array>
#include <charconv>
#include <iostream>
#include <sstream>

#include "core/src/encoding.hpp"
#include "core/src/fail.hpp"
#include "formats/src/edit_script.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/scene/scene_import.hpp"
#include "karst/formats/parameter_text.hpp"
#include "process.hpp"
#include "streaming/src/lod_rule.hpp"

namespace karst::cli {
namespace {

/// Standard input is run as it arrives, so that another program can drive it.
Result<> run_script(const std::filesystem::path& path, Terrain& terrain,
                    const std::function<void()>& committed) {
    const bool is_piped = path == "-";
    std::istringstream file;
    if (!is_piped) {
        KARST_ASSIGN(const std::string bytes, formats::read_file(path));
        KARST_ASSIGN(const std::string text, within(formats::to_text(path), decode_text(bytes)));
        file.str(text);
    }
    std::vector<std::string> warnings;
    formats::EditScript script(terrain, path.parent_path(), committed, warnings);
    Result<> result = script.run(is_piped ? std::cin : file);
    std::for_each(warnings.begin(), warnings.end(), warn);
    return within(is_piped ? "standard input" : formats::to_text(path), std::move(result));
}

/// Those that there are, unless the view is too far for them. Then as many as it has room for.
int lods_needed(const Viewer& viewer, const LodSettings& given, Precision precision) {
    if (!streaming::check(given) || streaming::check(viewer, given, precision)) {
        return given.lod_count;
    }
    LodSettings lod = given;
    while (lod.lod_count < max_view_lod_count &&
           std::ldexp(lod.lod_distance, lod.lod_count) < viewer.view_distance) {
        ++lod.lod_count;
    }
    return streaming::check(viewer, lod, precision) ? lod.lod_count : given.lod_count;
}

}  // namespace

int WorldOptions::thread_count() const {
    return threads.value_or(tbb::info::default_concurrency());
}

std::filesystem::path WorldOptions::address() const {
    return node.empty() ? path : std::filesystem::path(path) += formats::from_text('#' + node);
}

void WorldOptions::adjust(WorldSetup& setup) const {
    LodSettings& lod = setup.settings.lod;
    lod.chunk_size = chunk_size.value_or(lod.chunk_size);
    lod.lod_count = lod_count.value_or(lod.lod_count);
    lod.lod_distance = lod_distance.value_or(lod.lod_distance);
    setup.viewer.view_distance = view_distance.value_or(setup.viewer.view_distance);
    if (view_distance && !lod_count) {
        const Generator* const generator = setup.settings.generator.get();
        lod.lod_count = lods_needed(
            setup.viewer, lod, generator != nullptr ? generator->precision() : Precision::floats);
    }
    MeshSettings& meshes = setup.settings.meshes;
    meshes.simplify = simplify.value_or(meshes.simplify);
    meshes.detail.texels_per_cell = detail.value_or(meshes.detail.texels_per_cell);
    if (packed) {
        meshes.packing.emplace();
    }
}

Result<> ShownMeshes::apply(Update update) {
    if (!update.errors.empty()) {
        return fail(update.errors.front().message);
    }
    std::for_each(update.warnings.begin(), update.warnings.end(), warn);
    for (ChangeGroup& group : update.groups) {
        for (const ChunkKey& key : group.removed) {
            chunks_.erase(key);
        }
        for (ChunkMesh& chunk : group.added) {
            const ChunkKey key = chunk.key;
            chunks_.emplace(key, Shown{std::move(chunk)});
        }
    }
    for (ChunkDetail& detail : update.details) {
        chunks_.at(detail.key).detail = std::move(detail.texture);
    }
    return {};
}

std::vector<ChunkMesh> ShownMeshes::list() const {
    std::vector<ChunkMesh> all;
    all.reserve(chunks_.size());
    for (const auto& [key, shown] : chunks_) {
        all.push_back(shown.chunk);
    }
    return all;
}

std::vector<std::shared_ptr<const DetailTexture>> ShownMeshes::details() const {
    std::vector<std::shared_ptr<const DetailTexture>> all;
    all.reserve(chunks_.size());
    for (const auto& [key, shown] : chunks_) {
        all.push_back(shown.detail);
    }
    return all;
}

Result<Stage> Stage::open(const WorldOptions& options) {
    if (!options.node.empty() && !formats::godot::is_scene(options.path)) {
        return fail(formats::to_text(options.path),
                    ": only a Godot scene (.tscn) has terrains to choose from; leave out --node");
    }
    KARST_ASSIGN(World world, load_world(options.address()));
    KARST_TRY(set_parameters(world, options.parameter_texts));
    for (const std::string& warning : world.warnings) {
        warn(warning);
    }
    world.environment.seed = options.seed.value_or(world.environment.seed);
    KARST_ASSIGN(WorldSetup setup, set_up_world(world, options.parameters, options.evaluation));
    options.adjust(setup);
    return Stage{options, std::move(world), std::move(setup)};
}

Result<const GraphGenerator*> Stage::graph() const {
    if (generator().as_graph() == nullptr) {
        return fail(formats::to_text(options.path),
                    ": this world is made in passes; give one with a \"generator\", or a graph");
    }
    return generator().as_graph();
}

Result<std::shared_ptr<Store>> Stage::open_store(SaveAccess access) const {
    if (options.save.empty()) {
        std::vector<std::string> warnings;
        Result<std::shared_ptr<Store>> store = open_world_save(world, warnings);
        std::for_each(warnings.begin(), warnings.end(), warn);
        return store;
    }
    if (world.save && formats::identity_of(*world.save) != formats::identity_of(options.save)) {
        warn(concat("the edits in ", formats::to_text(*world.save),
                    " are not shown, since --save takes the place of the world's own save"));
    }
    return open_save(options.save, access);
}

Result<Terrain> Stage::make_terrain(const std::function<void()>& committed) const {
    TerrainSettings settings = setup.settings;
    settings.threading = {options.thread_count()};
    return make_terrain(std::move(settings), committed);
}

Result<Terrain> Stage::make_terrain(TerrainSettings settings,
                                    const std::function<void()>& committed) const {
    settings.save = {.autosave = Seconds::max(), .commit_on_close = false};
    KARST_ASSIGN(settings.save.store, open_store(committed ? SaveAccess::write : SaveAccess::read));
    KARST_ASSIGN(Terrain terrain, Terrain::create(settings));
    const Update news = terrain.update();
    for (const std::string& warning : news.warnings) {
        warn(placed(formats::to_text(options.save.empty() ? options.path : options.save), warning));
    }
    for (const Error& error : news.errors) {
        warn(error.message);
    }
    if (!options.script.empty()) {
        KARST_TRY(run_script(options.script, terrain, committed));
    }
    return terrain;
}

std::vector<Vec3d> Stage::viewers() const {
    return options.viewers.empty() && world.view.viewer ? std::vector{*world.view.viewer}
                                                        : options.viewers;
}

Result<ShownMeshes> Stage::stream(std::span<const Vec3d> viewers) const {
    KARST_ASSIGN(Terrain terrain, make_terrain());
    for (const Vec3d& position : viewers) {
        KARST_TRY(terrain.add_viewer({position, setup.viewer.view_distance}));
    }
    ShownMeshes meshes;
    while (!terrain.is_idle()) {
        KARST_TRY(meshes.apply(terrain.wait_until_idle(std::chrono::milliseconds(100))));
        const TerrainStats stats = terrain.stats();
        show_progress(stats.pending_chunks == 0
                          ? ""
                          : concat("chunk ", stats.built_chunks, " of ",
                                   stats.built_chunks + stats.pending_chunks));
    }
    if (terrain.stats().shown_chunks == 0) {
        warn("no surface is in view; move --viewer nearer to the ground, or raise --view-distance");
    }
    return meshes;
}

std::string describe(std::span<const ChunkMesh> chunks) {
    std::size_t triangles = 0;
    std::size_t instances = 0;
    for (const ChunkMesh& chunk : chunks) {
        triangles += chunk.triangle_count();
        instances += chunk.instances.size();
    }
    return concat(chunks.size(), " chunks, ", triangles, " triangles",
                  instances > 0 ? concat(", ", instances, " instances") : "");
}

void print_position(const Vec3d& position, Precision precision) {
    if (precision == Precision::floats) {
        std::cout << position.x << ',' << position.y << ',' << position.z;
        return;
    }
    for (int axis = 0; axis < 3; ++axis) {
        std::array<char, 400> digits{};  // Enough for the least double, without an exponent.
        std::to_chars(digits.data(), &digits.back(), position[axis], std::chars_format::fixed);
        std::cout << (axis > 0 ? "," : "") << digits.data();
    }
}

void show_progress(std::string_view text) {
    if (errors_go_to_a_terminal()) {
        std::cerr << "\r\x1b[K" << text;
    }
}

Result<> set_parameters(World& world, const ParameterTexts& texts) {
    for (const auto& [name, text] : texts) {
        KARST_TRY(set_parameter_from_text(world, name, text));
    }
    return {};
}

void warn(std::string_view message) {
    std::cerr << "karst: warning: " << message << '\n';
}

}  // namespace karst::cli
