#include "integrations/godot/src/worlds/world_source.hpp"

#include "integrations/godot/src/embedded_files.hpp"
#include "integrations/godot/src/saves/edit_stores.hpp"
#include "integrations/godot/src/saves/paths.hpp"
#include "integrations/godot/src/worlds/graph_arguments.hpp"
#include "karst/formats/godot_save.hpp"

namespace karst::godot {
namespace {

/// Through Godot, so that worlds load from a pack too.
FileSource files_through(const Variant& files) {
    return FileSource([files](const std::string& path) -> Result<std::string> {
        const Variant answer = files.call("read_file"_name, path);
        if (answer.is_null()) {
            return fail(ErrorCode::not_found, "there is no such file");
        }
        if (answer.type() == Type::string) {
            return fail(ErrorCode::other, answer.text());
        }
        return answer.byte_string();
    });
}

std::shared_ptr<Store> open_own_edits(World world, const Variant& files,
                                      std::vector<std::string>& warnings) {
    if (!world.save) {
        return nullptr;
    }
    const std::string name = text_of(*world.save);
    // godot_voxel's saves can only be read from the disk.
    world.save = path_of(files.call("to_system_path"_name, name).text());
    if (is_godot_save(*world.save)) {
        return value_of(open_world_save(world, warnings));
    }
    std::shared_ptr<Store> store = open_files(name, files.call("read_folder"_name, name));
    if (store == nullptr) {
        refuse(name, ": the world's save is not there; check that the game's files include it, ",
               "and convert one of godot_voxel with karst import");
    }
    return store;
}

Variant describe_parameter(const Parameter& parameter) {
    return Variant::dictionary({{"name", parameter.name},
                                {"type", to_string(parameter.type)},
                                {"value", default_value_of(parameter)},
                                {"min", parameter.min},
                                {"max", parameter.max},
                                {"description", parameter.description}});
}

/// Passes that name the same parameter share it.
std::vector<Parameter> parameters_of(const World& world) {
    std::vector<Parameter> all = world.graph.parameters;
    const auto add_those_of = [&](const Graph& graph) {
        for (const Parameter& parameter : graph.parameters) {
            const auto is_namesake = [&](const Parameter& other) {
                return other.name == parameter.name;
            };
            if (std::none_of(all.begin(), all.end(), is_namesake)) {
                all.push_back(parameter);
            }
        }
    };
    for (const Pass& pass : world.passes) {
        if (const auto* const graph = std::get_if<Graph>(&pass)) {
            add_those_of(*graph);
        } else if (const std::optional<Graph>& condition =
                       std::get<StructurePass>(pass).condition) {
            add_those_of(*condition);
        }
    }
    return all;
}

}  // namespace

void WorldSource::bind() {
    ScriptClass<WorldSource>("KarstNativeWorld")
        .method<&WorldSource::load>("load", {"path", "files"})
        .method<&WorldSource::load_default>("load_default")
        .method<&WorldSource::describe>("describe");
}

bool WorldSource::load(const std::string& path, const Variant& files) {
    World loaded = value_of(load_world(files_through(files), path_of(path)));
    std::vector<std::string> warnings = loaded.warnings;
    own_edits = open_own_edits(loaded, files, warnings);
    world = std::make_shared<const World>(std::move(loaded));
    warnings_ = std::move(warnings);
    return true;
}

void WorldSource::load_default() {
    const FileSource built_in([](const std::string& /*path*/) -> Result<std::string> {
        return std::string(default_world_json);
    });
    world = std::make_shared<const World>(value_of(load_world(built_in, "default_world.json")));
}

Variant WorldSource::describe() const {
    if (world == nullptr) {
        refuse("the world has not loaded; set its file");
    }
    return Variant::dictionary(
        {{"parameters", Variant::array_of(parameters_of(*world), describe_parameter)},
         {"seed", world->environment.seed},
         {"viewer", Vec3(world->view.viewer.value_or(Vec3d(0)))},
         {"warnings", Variant::array_of(warnings_)}});
}

}  // namespace karst::godot
