// The command line: which words mean which options. The work is in commands/.
#include <CLI/CLI.hpp>
#include <cmath>
#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "core/src/os/path_text.hpp"
#include "process.hpp"
#include "terrain/src/worker_exit.hpp"

namespace karst::cli {
namespace {

constexpr int bad_input = 1;
constexpr int bad_usage = 2;

/// `form` is such as "x,y,z", and says how many numbers there are.
std::vector<double> parse_numbers(const std::string& option, const std::string& text,
                                  std::string_view form) {
    std::vector<double> numbers;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(',', start), text.size());
        numbers.push_back(parse_number(trim(text.substr(start, end - start))).value_or(NAN));
        start = end + 1;
    }
    if (std::ssize(numbers) != std::count(form.begin(), form.end(), ',') + 1 ||
        !std::all_of(numbers.begin(), numbers.end(), [](double n) { return std::isfinite(n); })) {
        throw CLI::ValidationError(option, concat("found ", quote(text), "; write ", form));
    }
    return numbers;
}

bool is_whole(double number) {
    return number == std::floor(number) && std::abs(number) <= std::numeric_limits<int>::max();
}

using Setter = std::function<void(const std::string&)>;

CLI::Option* add_text(CLI::App& app, const std::string& name, const std::string& form,
                      const std::string& help, const Setter& set) {
    const auto set_each = [set](const CLI::results_t& values) {
        std::for_each(values.begin(), values.end(), set);
        return true;
    };
    return app.add_option(name, set_each, help)->type_name(form);
}

CLI::Option* add_path(CLI::App& app, const std::string& name, const std::string& form,
                      const std::string& help, std::filesystem::path& path) {
    return add_text(app, name, form, help,
                    [&path](const std::string& text) { path = os::path_from_utf8(text); });
}

template <class Target>
CLI::Option* add_vector(CLI::App& app, const std::string& name, const std::string& help,
                        Target& target) {
    return add_text(app, name, "x,y,z", help, [name, &target](const std::string& text) {
        const std::vector<double> parts = parse_numbers(name, text, "x,y,z");
        const Vec3d vector(parts[0], parts[1], parts[2]);
        if constexpr (std::is_same_v<Target, std::vector<Vec3d>>) {
            target.push_back(vector);
        } else {
            target = vector;
        }
    });
}

template <class Number>
CLI::Option* add_number(CLI::App& app, const std::string& name, const std::string& help,
                        std::optional<Number>& target) {
    return add_text(app, name, "N", help, [name, &target](const std::string& text) {
        const double number = parse_numbers(name, text, "a number")[0];
        if (std::is_integral_v<Number> && !is_whole(number)) {
            throw CLI::ValidationError(name,
                                       concat("found ", quote(text), "; write a whole number"));
        }
        target = static_cast<Number>(number);
    });
}

void add_pair(CLI::App& app, const std::string& name, const std::string& form,
              const std::string& help, glm::ivec2& target) {
    add_text(app, name, form, help, [name, form, &target](const std::string& text) {
        const std::vector<double> parts = parse_numbers(name, text, form);
        if (!is_whole(parts[0]) || !is_whole(parts[1])) {
            throw CLI::ValidationError(name,
                                       concat("found ", quote(text), "; write whole numbers"));
        }
        target = {parts[0], parts[1]};
    });
}

void set_parameter(ParameterValues& parameters, ParameterTexts& texts, const std::string& text) {
    const std::size_t equals = text.rfind('=');
    if (equals == std::string::npos) {
        throw CLI::ValidationError("--set", concat("found ", quote(text), "; write NAME=VALUE"));
    }
    if (!parse_number(trim(text.substr(equals + 1)))) {
        const std::size_t first = text.find('=');  // A path or JSON may hold more.
        texts[text.substr(0, first)] = text.substr(first + 1);
        return;
    }
    parameters[text.substr(0, equals)] =
        parse_numbers("--set", text.substr(equals + 1), "a number")[0];
}

void switch_off(EvaluationOptions& options, const std::string& name) {
    struct Switch {
        std::string_view name;
        bool* on;
    };
    const std::array<Switch, 7> switches{{{"buffer-processing", &options.buffer_processing},
                                          {"range-analysis", &options.range_analysis},
                                          {"sdf-clipping", &options.sdf_clipping},
                                          {"branch-skipping", &options.branch_skipping},
                                          {"subdivision", &options.subdivision},
                                          {"xz-caching", &options.xz_caching},
                                          {"buffer-reuse", &options.buffer_reuse}}};
    for (const Switch& known : switches) {
        if (known.name == name) {
            *known.on = false;
            return;
        }
    }
    throw CLI::ValidationError(
        "--without", concat("found ", quote(name), "; ", suggest(name, names_of(switches))));
}

void add_graph_options(CLI::App& app, ParameterValues& parameters, ParameterTexts& texts,
                       std::optional<int>& seed) {
    add_text(app, "--set", "NAME=VALUE",
             "Set a graph parameter to a number, to several such as 1,0,0, to JSON or to a file; "
             "repeatable",
             [&](const std::string& text) { set_parameter(parameters, texts, text); })
        ->take_all();
    add_number(app, "--seed", "The world's seed, for GetSeed and structures", seed);
}

void add_node_option(CLI::App& app, std::string& node) {
    add_text(app, "--node", "NAME", "Which terrain of a Godot scene, by its name or path",
             [&](const std::string& name) { node = name; });
}

void add_world_options(CLI::App& app, WorldOptions& world) {
    add_path(app, "WORLD", "",
             "A Karst world or graph (.json), or a Godot scene or generator (.tscn, .tres)",
             world.path)
        ->required();
    app.option_defaults()->group("World options");
    add_node_option(app, world.node);
    add_path(app, "--save", "DIR", "The folder that holds the edits", world.save);
    add_path(app, "--script", "FILE.jsonl", "Edits to apply first; - is standard input",
             world.script);
    add_graph_options(app, world.parameters, world.parameter_texts, world.seed);
    add_vector(app, "--viewer", "Stream around this point; repeatable", world.viewers)->take_all();
    add_number(app, "--view-distance", "How far viewers see, in voxels", world.view_distance);
    add_number(app, "--lods", "The number of LODs", world.lod_count);
    add_number(app, "--lod-distance", "How far full detail reaches; each further LOD, twice as far",
               world.lod_distance);
    add_number(app, "--chunk-size", "Cells a side: 16 or 32", world.chunk_size);
    add_number(app, "--threads", "Worker threads; by default one for each core", world.threads);
    add_text(app, "--without", "NAME",
             "Switch off an optimisation, such as sdf-clipping; repeatable",
             [&](const std::string& name) { switch_off(world.evaluation, name); })
        ->take_all();
    app.option_defaults()->group("Options");
}

void add_simplify(CLI::App& app, WorldOptions& world) {
    add_number(app, "--simplify", "Let smooth meshes stray by this many cells, such as 0.25",
               world.simplify)
        ->type_name("E");
}

void add_detail(CLI::App& app, WorldOptions& world) {
    add_number(app, "--detail", "Detail textures for distant ground, of this many texels a cell",
               world.detail)
        ->check(CLI::IsMember({"0", "2", "4", "8"}));
}

void add_picture_size(CLI::App& app, glm::ivec2& pixels) {
    add_text(app, "--size", "w,h", "In pixels; by default 1280,720", [&](const std::string& text) {
        const std::vector<double> size = parse_numbers("--size", text, "width,height");
        if (std::min(size[0], size[1]) < 1 || std::max(size[0], size[1]) > 8192) {
            throw CLI::ValidationError("--size", "use 1 to 8192 pixels a side");
        }
        pixels = {size[0], size[1]};
    });
}

void add_options(CLI::App& app, RenderOptions& options) {
    add_world_options(app, options.world);
    add_simplify(app, options.world);
    add_detail(app, options.world);
    add_path(app, "-o,--output", "FILE.png", "The picture", options.output)->required();
    add_vector(app, "--look", "The point that the first viewer looks at", options.look);
    add_picture_size(app, options.size);
    add_number(app, "--water", "Draw a sea at this height, or radius on a planet", options.water);
    app.add_flag("--tint-lods", options.tint_lods, "Colour the ground by LOD");
}

void add_options(CLI::App& app, ExportOptions& options) {
    add_world_options(app, options.world);
    add_simplify(app, options.world);
    add_path(app, "-o,--output", "FILE", "A .glb or .obj file", options.output)->required();
}

void add_options(CLI::App& app, SampleOptions& options) {
    add_world_options(app, options.world);
    add_path(app, "--points", "FILE.csv", "With the columns x,y,z; - is standard input",
             options.points)
        ->required();
}

void add_options(CLI::App& app, ImportOptions& options) {
    add_path(app, "SOURCE", "",
             "A Godot scene (.tscn), a generator (.tres), or a godot_voxel save: a folder or an "
             "SQLite file",
             options.source)
        ->required();
    add_path(app, "-o,--output", "TARGET",
             "The Karst world or graph (.json), a scene with the addon's nodes (.tscn), or a new "
             "save folder",
             options.output)
        ->required();
    add_node_option(app, options.node);
}

void add_options(CLI::App& app, EditOptions& options) {
    add_world_options(app, options.world);
    app.get_option("--save")->required();
    app.get_option("--script")->required();
}

void add_options(CLI::App& app, CheckOptions& options) {
    add_path(app, "DIR", "", "The save", options.save)->required();
    app.add_flag("--repair", options.repair, "Keep what is sound, and set damaged files aside");
}

void add_options(CLI::App& app, CompactOptions& options) {
    add_path(app, "DIR", "", "The save", options.save)->required();
}

void add_options(CLI::App& app, NodesOptions& options) {
    app.add_flag("--json", options.json, "With pins and defaults, as JSON")
        ->excludes(app.add_flag("--markdown", options.markdown, "As a reference page"));
}

void add_options(CLI::App& app, InspectOptions& options) {
    add_world_options(app, options.world);
    add_vector(app, "--min", "The lowest corner of the box to look at", options.min);
    add_vector(app, "--max", "Its highest corner", options.max);
    CLI::App& views = *app.add_option_group("Views", "By default, each node's range and state");
    views.require_option(0, 1);
    views.add_flag("--time", options.time, "The time spent in each node");
    views.add_flag("--tape", options.tape, "The compiled operations");
    views.add_flag("--dot", options.dot, "The graph, for Graphviz");
    views.add_flag("--clipped", options.clipped, "A picture of where voxels are computed");
    add_text(views, "--slice", "NODE[.PIN]", "A picture of a pin's values",
             [&](const std::string& pin) { options.slice = pin; });
    app.add_option("--plane", options.plane, "Of a picture; it cuts the box in the middle")
        ->check(CLI::IsMember({"xy", "xz", "zy"}));
    add_path(app, "-o,--output", "FILE.png", "The picture", options.output);
}

void add_options(CLI::App& app, TilesOptions& options) {
    add_path(app, "GRAPH", "", "A WorldGraph, a Karst graph, or a world of passes (.json)",
             options.graph)
        ->required();
    add_pair(app, "--origin", "x,y", "The first tile; by default 0,0", options.origin);
    add_pair(app, "--size", "w,h", "In tiles; by default 64,64", options.size);
    add_text(app, "--output", "NODE_ID", "The node of the last pass that gives the tiles",
             [&](const std::string& node) { options.output_node = node; });
    add_graph_options(app, options.parameters, options.parameter_texts, options.seed);
    add_path(app, "-o", "FILE.png", "Draw them, instead of printing rows", options.picture);
    add_path(app, "--world-graph", "FILE.json",
             "Save the graph as WorldGraph's JSON instead; several passes get numbered files",
             options.world_graph)
        ->excludes("-o");
}

void add_options(CLI::App& app, GlslOptions& options) {
    WorldOptions& world = options.world;
    add_path(app, "WORLD", "", "A world with a graph, a graph, or a Godot file", world.path)
        ->required();
    add_path(app, "-o,--output", "FILE.comp",
             "The shader. If it reads a table, that goes into FILE.comp.table", options.output)
        ->required();
    app.add_flag("--function", options.is_function_only,
                 "Write only the function, to include in a shader of your own");
    app.add_flag("--distance-only", options.is_distance_only, "Leave out the other outputs");
    add_text(app, "--prefix", "NAME", "What the code's names start with; by default karst_graph",
             [&](const std::string& prefix) { options.prefix = prefix; });
    add_node_option(app, world.node);
    add_graph_options(app, world.parameters, world.parameter_texts, world.seed);
}

void add_options(CLI::App& app, ScatterOptions& options) {
    add_world_options(app, options.world);
    add_vector(app, "--min", "The lowest corner of the box", options.box.min)->required();
    add_vector(app, "--max", "Its highest corner, which is left out", options.box.max)->required();
}

void add_options(CLI::App& app, BakeOptions& options) {
    add_world_options(app, options.world);
    add_vector(app, "--min", "The lowest corner of the box", options.box.min)->required();
    add_vector(app, "--max", "Its highest corner, which is left out", options.box.max)->required();
    add_path(app, "-o,--output", "DIR", "Write glTF tiles here, instead of voxels to --save",
             options.output);
    app.add_option("--lod", options.lod, "Of the glTF tiles")
        ->check(CLI::Range(0, max_lod_count - 3));
    add_text(app, "--shard", "K/N", "Do part K of N, from 0; by default as mpirun or srun says",
             [&](const std::string& text) {
                 const Result<Shard> shard = parse_shard(text);
                 options.shard =
                     shard ? *shard : throw CLI::ValidationError("--shard", shard.error().message);
             });
}

void add_options(CLI::App& app, ViewOptions& options) {
    add_world_options(app, options.world);
    add_simplify(app, options.world);
    add_detail(app, options.world);
    add_vector(app, "--look", "The point to look at first", options.look);
    add_picture_size(app, options.size);
}

void add_options(CLI::App& app, DesignOptions& options) {
    add_path(app, "WORLD", "",
             "A world, a graph or a Godot file; or the name of a new world (.json)", options.path)
        ->required();
    add_node_option(app, options.node);
    app.add_option("--port", options.port, "By default, any that is free")
        ->check(CLI::Range(0, 65535));
    app.add_flag("--no-browser", options.has_no_browser, "Only print the page's address");
    add_path(app, "--folder", "DIR",
             "The only folder to read and write; by default the world's own, or its Godot project",
             options.folder);
    add_path(app, "-o,--output", "FILE.json", "What to save a Godot or WorldGraph file as",
             options.output);
    app.add_flag("--end-when-unused", options.ends_when_unused,
                 "End once all is saved, and no page has been open for ten minutes");
}

void add_options(CLI::App& app, BenchOptions& options) {
    app.add_option("WORKLOAD", options.workload)
        ->required()
        ->check(CLI::IsMember(workload_names()));
    add_world_options(app, options.world);
    add_simplify(app, options.world);
    add_detail(app, options.world);
    app.add_flag("--packed", options.world.packed, "Ask the terrain for packed meshes");
    add_vector(app, "--center", "The middle of the workload", options.center);
    add_number(app, "--seconds", "For soak; by default 600", options.seconds);
    app.add_option("--lod", options.lod, "For generate and mesh")
        ->check(CLI::Range(0, max_lod_count - 1));
}

using Command = std::function<Result<>()>;

template <class Options>
void add_command(CLI::App& app, const std::string& name, const std::string& help, Command& chosen) {
    const auto options = std::make_shared<Options>();
    CLI::App& command = *app.add_subcommand(name, help);
    add_options(command, *options);
    command.callback([options, &chosen] { chosen = [options] { return run(*options); }; });
}

int complain(std::string_view message, int status) {
    std::cerr << "karst: " << message << '\n';
    return status;
}

int run_command_line(std::vector<std::string> arguments) {
    CLI::App app("Voxel terrain: stream, mesh and draw worlds.", "karst");
    app.allow_windows_style_options(false);  // A path may start with a slash there too.
    app.set_version_flag("--version", "karst " KARST_VERSION);
    app.footer("KARST_SIMD=avx512|avx2|sse4|scalar caps the instruction set.");
    app.require_subcommand(0, 1);
    Command command;
    add_command<RenderOptions>(app, "render", "Draw a world to a PNG", command);
    add_command<ExportOptions>(app, "export", "Write a world's meshes as glTF or OBJ", command);
    add_command<SampleOptions>(app, "sample", "Print the voxels at a list of points", command);
    add_command<EditOptions>(app, "edit", "Apply a script of edits to a save", command);
    add_command<CheckOptions>(app, "check", "Verify every block of a save", command);
    add_command<CompactOptions>(app, "compact", "Reclaim a save's free space", command);
    add_command<ImportOptions>(app, "import", "Convert from godot_voxel", command);
    add_command<NodesOptions>(app, "nodes", "List the node library", command);
    add_command<InspectOptions>(app, "inspect", "Show what a graph does", command);
    add_command<GlslOptions>(app, "glsl", "Turn a graph into a shader, for drawing", command);
    add_command<TilesOptions>(app, "tiles", "Generate a 2D grid of tiles", command);
    add_command<ScatterOptions>(app, "scatter", "Print the instances in a box", command);
    add_command<BakeOptions>(app, "bake", "Pre-generate a box, to a save or to glTF tiles",
                             command);
    add_command<ViewOptions>(app, "view", "Fly through a world, and edit it", command);
    add_command<DesignOptions>(app, "design", "Edit a world's graphs in the browser", command);
    add_command<BenchOptions>(app, "bench", "Time a workload", command);
    try {
        std::reverse(arguments.begin(), arguments.end());  // CLI11 takes them from the back.
        app.parse(arguments);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : bad_usage;
    }
    if (!command) {
        std::cerr << app.help();
        return bad_usage;
    }
    const char* const simd = std::getenv("KARST_SIMD");
    if (simd != nullptr && *simd != '\0' && !parse_simd_level(simd)) {
        return complain(concat("KARST_SIMD is ", quote(simd), "; use avx512, avx2, sse4 or scalar"),
                        bad_usage);
    }
    if (const Result<> result = without_exceptions(command); !result) {
        return complain(result.error().message, bad_input);
    }
    return std::cout.flush() ? 0 : complain("cannot write to standard output", bad_input);
}

}  // namespace
}  // namespace karst::cli

int main(int argc, char** argv) {
    karst::terrain::prepare_workers_for_exit();
    return karst::cli::run_command_line(karst::cli::start_process(argc, argv));
}
