#include "formats/src/blocks/block_files.hpp"

#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/graph_files.hpp"
#include "formats/src/images/png.hpp"
#include "karst/formats/mesh_files.hpp"
#include "modifiers/src/json/edit_format.hpp"

namespace karst::formats {
namespace {

namespace fs = std::filesystem;
using graph::Json;

/// The more exact key wins.
Result<> read_textures(const Json& json, std::array<std::string, 6>& sides) {
    if (const auto* const name = json.as<std::string>()) {
        sides.fill(*name);
        return {};
    }
    KARST_TRY(json.check_keys({"all", "side", "top", "bottom", "-x", "+x", "-z", "+z"}));
    constexpr std::array<std::string_view, 6> keys{"-x", "+x", "bottom", "top", "-z", "+z"};
    for (std::size_t side = 0; side < sides.size(); ++side) {
        KARST_TRY(json.read("all", sides[side]));
        KARST_TRY(json.read(side / 2 == 1 ? keys[side] : "side", sides[side]));
        KARST_TRY(json.read(keys[side], sides[side]));
    }
    return {};
}

Result<std::vector<Box>> read_boxes(const Json& json) {
    const auto* const list = json.as<graph::JsonArray>();
    std::vector<Box> boxes;
    for (std::size_t i = 0; list != nullptr && i < list->size(); ++i) {
        if (std::vector<Vec3d> corners; (*list)[i].read(corners) && corners.size() == 2) {
            boxes.push_back({corners[0], corners[1]});
        }
    }
    if (list == nullptr || boxes.size() != list->size()) {
        return fail("found ", json.describe(),
                    "; write a list of boxes, such as [[[0, 0, 0], [1, 0.5, 1]]]");
    }
    return boxes;
}

Result<> read_model(const Json& json, const FileSource& files, const fs::path& folder,
                    BlockDefinition& block) {
    if (const auto* const file = json.as<std::string>()) {
        KARST_ASSIGN(block.model, load_mesh(files, resolve_path(folder, *file)));
    } else {
        KARST_ASSIGN(block.model, read_boxes(json));
    }
    return {};
}

Result<BlockDefinition> read_block(const graph::JsonMember& member, const fs::path& folder,
                                   World& world) {
    constexpr std::array<std::string_view, 3> opacities{"opaque", "cutout", "transparent"};
    const Json& json = member.value;
    KARST_TRY(json.check_keys({"id", "texture", "opacity", "material", "model", "rotation",
                               "collision", "joins", "diggable"}));
    BlockDefinition block{member.key};
    bool diggable = true;
    KARST_TRY(json.require("id", block.id));
    KARST_TRY(json.read("material", block.material));
    KARST_TRY(json.read("rotation", block.rotation));
    KARST_TRY(json.read("joins", block.joins));
    KARST_TRY(json.read("diggable", diggable));
    KARST_ASSIGN(const std::size_t opacity, modifiers::read_choice(json, "opacity", opacities, 0));
    block.opacity = static_cast<Opacity>(opacity);
    if (const Json* const texture = json.find("texture")) {
        KARST_TRY(within("\"texture\"", read_textures(*texture, block.textures)));
    }
    if (const Json* const model = json.find("model")) {
        KARST_TRY(within("\"model\"", read_model(*model, world.files, folder, block)));
    }
    if (const Json* const collision = json.find("collision")) {
        KARST_ASSIGN(block.collision, within("\"collision\"", read_boxes(*collision)));
    }
    if (!diggable) {
        world.undiggable.types.insert(block.id);
    }
    return block;
}

/// A name that is neither a colour nor a PNG is one for the host, and looks like the marker here.
Result<Texture> load_texture(const std::string& name, const FileSource& files,
                             const fs::path& folder) {
    if (name.starts_with('#')) {
        Color color;
        KARST_TRY(Json{name}.read(color));
        return Texture{1, 1, {color}};
    }
    const fs::path path = resolve_path(folder, name);
    if (extension_of(path) != ".png") {
        constexpr Color pink{255, 0, 220};
        constexpr Color black{0, 0, 0};
        return Texture{2, 2, {pink, black, black, pink}};
    }
    KARST_ASSIGN(const std::string bytes, files.read(path));
    return within(to_text(path), decode_png_texture(bytes));
}

Result<> read_library(const Json& json, const fs::path& folder, World& world) {
    const auto* const members = json.as<graph::JsonObject>();
    if (members == nullptr) {
        return fail("found ", json.describe(), "; write blocks by name, such as ",
                    R"({"stone": {"id": 1, "texture": "stone.png"}})");
    }
    std::vector<BlockDefinition> blocks;
    for (const graph::JsonMember& member : *members) {
        KARST_ASSIGN(blocks.emplace_back(),
                     within("block " + quote(member.key), read_block(member, folder, world)));
    }
    KARST_ASSIGN(world.blocks.library, BlockLibrary::create(std::move(blocks)));
    const BlockLibrary& library = *world.blocks.library;
    world.palette.block_materials.assign(library.materials().begin(), library.materials().end());
    for (const std::string& name : library.textures()) {
        KARST_ASSIGN(world.palette.textures.emplace_back(),
                     within("texture " + quote(name), load_texture(name, world.files, folder)));
    }
    return {};
}

}  // namespace

Result<> read_blocks(const Json& json, const fs::path& folder, World& world) {
    const auto* const file = json.as<std::string>();
    if (file == nullptr) {
        return read_library(json, folder, world);
    }
    const fs::path path = resolve_path(folder, *file);
    KARST_ASSIGN(const Json document, read_karst_file(world.files, path));
    KARST_TRY(within(to_text(path), document.check_keys({"karst", "blocks"})));
    const Json* const blocks = document.find("blocks");
    return within(to_text(path),
                  read_library(blocks != nullptr ? *blocks : Json{}, path.parent_path(), world));
}

Result<std::uint16_t> read_block_id(const Json& json, const BlockLibrary* library) {
    const auto* const name = json.as<std::string>();
    std::uint16_t id = 0;
    if (name == nullptr || same_name(*name, "air")) {
        KARST_TRY(name == nullptr ? json.read(id) : Result<>());
        return id;
    }
    if (library == nullptr) {
        return fail(quote(*name), " is a name; give the world \"blocks\", or write an id");
    }
    if (const BlockDefinition* const block = library->find(*name)) {
        return block->id;
    }
    return fail("no block is called ", quote(*name), "; ",
                suggest(*name, names_of(library->blocks())));
}

}  // namespace karst::formats
