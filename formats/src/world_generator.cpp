#include "formats/src/world_generator.hpp"

#include "core/src/fail.hpp"
#include "formats/src/blocks/pass_files.hpp"
#include "formats/src/files.hpp"

namespace karst::formats {
namespace {

using graph::Json;

Result<> check_generator(const Json& json, const World& world) {
    const bool has_graph = json.find("generator") != nullptr;
    if (has_graph && json.find("passes") != nullptr) {
        return fail(
            "it has both a \"generator\" and \"passes\"; make the generator the first pass");
    }
    if (!has_graph && json.find("passes") == nullptr && world.blocks.library == nullptr) {
        return fail("it has neither \"nodes\" nor a \"generator\" nor \"passes\"; add one");
    }
    return {};
}

}  // namespace

std::vector<Parameter> block_names(const BlockLibrary* library) {
    std::vector<Parameter> names;
    for (std::size_t i = 0; library != nullptr && i < library->blocks().size(); ++i) {
        const BlockDefinition& block = library->blocks()[i];
        const auto id = static_cast<double>(block.id);
        if (block.name.find_first_of("./") == std::string::npos) {
            names.push_back({block.name, id, id, id});
        }
    }
    return names;
}

Result<> read_generator(const Json& json, const std::filesystem::path& path, GraphLoader& loader,
                        World& world) {
    const std::string name = to_text(path);
    KARST_TRY(within(name, check_generator(json, world)));
    const BlockLibrary* const library = world.blocks.library.get();
    loader.set_constants(block_names(library));
    if (const Json* const passes = json.find("passes")) {
        KARST_ASSIGN(world.passes, within(name, read_passes(*passes, path, library, loader)));
    } else if (const Json* const generator = json.find("generator")) {
        const auto* const file = generator->as<std::string>();
        KARST_ASSIGN(world.graph, within(file != nullptr ? name + ": \"generator\"" : "",
                                         loader.read_or_load(*generator, path)));
        world.folder =
            file != nullptr ? resolve_path(world.folder, *file).parent_path() : world.folder;
    }
    return {};
}

}  // namespace karst::formats
