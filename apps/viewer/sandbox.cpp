#include "viewer/sandbox.hpp"

#include <cmath>

#include "viewer/terrain_painter.hpp"

namespace karst::viewer {
namespace {

/// Those that a person can set: block ids are parameters too, with one value.
std::vector<Parameter> parameters_of(const World& world) {
    std::vector<Parameter> all = world.graph.parameters;
    for (const Pass& pass : world.passes) {
        if (const Graph* const graph = std::get_if<Graph>(&pass)) {
            all.insert(all.end(), graph->parameters.begin(), graph->parameters.end());
        }
    }
    std::set<std::string> seen;
    std::erase_if(all, [&](const Parameter& one) {
        return one.type != PinType::number || one.min == one.max || !seen.insert(one.name).second;
    });
    return all;
}

}  // namespace

Sandbox::Sandbox(Launch launch) : launch_(std::move(launch)) {
    // Edits pass from one terrain to the next through the store.
    launch_.save = launch_.save != nullptr ? launch_.save : make_memory_store();
    static_cast<void>(file_has_changed());
}

Result<> Sandbox::load() {
    Result<World> world = load_world(launch_.address);
    if (!world) {
        return tl::unexpected(world.error());
    }
    if (Result<> prepared = launch_.prepare(*world); !prepared) {
        return prepared;
    }
    world->environment.seed = launch_.seed.value_or(world->environment.seed);
    world->environment.is_editor = true;
    ParameterValues kept = launch_.parameters;
    std::erase_if(kept, [&, known = parameters_of(*world)](const auto& value) {
        return terrain_ && value.first.find('/') == std::string::npos &&
               std::none_of(known.begin(), known.end(),
                            [&](const Parameter& one) { return one.name == value.first; });
    });
    return set_up_world(*world, kept).and_then([&](WorldSetup setup) {
        TerrainPainter::prepare(setup.settings);
        launch_.adjust(setup);
        setup.settings.save.store = launch_.save;
        return (terrain_ ? terrain_->commit_and_wait() : Result<>())
            .and_then([&] { return Terrain::create(setup.settings); })
            .and_then([&](Terrain terrain) {
                return terrain.add_viewer({launch_.eye, setup.viewer.view_distance})
                    .map([&](ViewerId id) {
                        viewer_ = id;
                        terrain_ = std::move(terrain);
                        world_ = std::move(*world);
                        setup_ = std::move(setup);
                        launch_.parameters = kept;
                        changed_ = ChangedGround(launch_.save, setup_.settings.modifiers);
                        make_glsl();
                    });
            });
    });
}

bool Sandbox::file_has_changed() {
    std::error_code problem;  // An editor may have moved the file away for a moment.
    const auto written = std::filesystem::last_write_time(launch_.path, problem);
    return !problem && std::exchange(written_, written) != written;
}

std::vector<Parameter> Sandbox::parameters() const {
    std::vector<Parameter> all = parameters_of(world_);
    for (Parameter& one : all) {
        const double span = std::max(2 * std::abs(one.value), 1.0);
        one.min = std::isfinite(one.min) ? one.min : one.value - span;
        one.max = std::isfinite(one.max) ? one.max : one.value + span;
        one.value =
            launch_.parameters.contains(one.name) ? launch_.parameters.at(one.name) : one.value;
    }
    return all;
}

Result<> Sandbox::set_parameter(const std::string& name, double value) {
    ParameterValues values = launch_.parameters;
    values[name] = value;
    Result<WorldSetup> setup = set_up_world(world_, values);
    if (!setup) {  // A seed or a count takes only whole numbers.
        values[name] = std::round(value);
        setup = set_up_world(world_, values);
    }
    return setup.map([&](const WorldSetup& made) {
        launch_.parameters = values;
        setup_.settings.generator = made.settings.generator;
        terrain_->set_generator(made.settings.generator);
        set_uniform(name, values[name]);
    });
}

void Sandbox::make_glsl() {
    is_glsl_new_ = true;
    const GraphGenerator* const generator = setup_.settings.generator->as_graph();
    if (generator == nullptr || is_blocky()) {
        glsl_ = tl::unexpected(Error{"only the smooth ground of a graph can have them"});
        return;
    }
    glsl_ = graph_to_glsl(generator->graph(), {.parameters = launch_.parameters,
                                               .environment = world_.environment,
                                               .is_distance_only = true});
}

void Sandbox::set_uniform(const std::string& parameter, double value) {
    if (glsl_) {
        for (GlslUniform& uniform : glsl_->uniforms) {
            if (uniform.parameter == parameter) {
                uniform.value = static_cast<float>(value);
                return;
            }
        }
    }
    make_glsl();  // It is baked in.
}

void Sandbox::move_viewer(const Vec3d& eye) {
    launch_.eye = terrain_->move_viewer(viewer_, eye) ? eye : launch_.eye;
}

bool Sandbox::is_blocky() const {
    return setup_.settings.blocks.library != nullptr || !setup_.settings.generator->channels().sdf;
}

void Sandbox::begin_stroke() {
    terrain_->begin_undo_group();
    changed_.begin_step();
}

void Sandbox::end_stroke() {
    static_cast<void>(terrain_->end_undo_group());
}

Result<> Sandbox::undo() {
    return terrain_->undo().map([&](bool has_stepped) {
        if (has_stepped) {
            changed_.undo();
        }
    });
}

Result<> Sandbox::redo() {
    return terrain_->redo().map([&](bool has_stepped) {
        if (has_stepped) {
            changed_.redo();
        }
    });
}

Result<> Sandbox::use(const Tool& tool, const Ray& ray) {
    const auto apply = [&](const Edit& edit) {
        return terrain_->edit(edit).map([&](const EditResult& result) {
            if (result.bounds) {
                changed_.add(*result.bounds);
            }
        });
    };
    if (is_blocky()) {
        const BlockFilter filter =
            tool.action == Action::build ? BlockFilter::solid : BlockFilter::any;
        return terrain_->snapshot()
            .raycast_blocks(ray, filter)
            .and_then([&](const std::optional<BlockHit>& hit) {
                const auto type =
                    static_cast<std::uint16_t>(tool.action == Action::dig ? 0 : tool.material);
                return hit ? apply(SetVoxel{.position = tool.action == Action::build ? hit->previous
                                                                                     : hit->block,
                                            .type = type})
                           : Result<>();
            });
    }
    return terrain_->snapshot().raycast(ray).and_then([&](const std::optional<RayHit>& hit) {
        constexpr std::array modes{BrushMode::remove, BrushMode::add, BrushMode::paint};
        Brush brush{Sphere{hit.value_or(RayHit{}).position, static_cast<double>(tool.radius)},
                    modes[static_cast<int>(tool.action)]};
        if (tool.action != Action::dig) {
            brush.material = tool.material;
        }
        return hit ? apply(brush) : Result<>();
    });
}

}  // namespace karst::viewer
