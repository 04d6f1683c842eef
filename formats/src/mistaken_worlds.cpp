#include "formats/src/mistaken_worlds.hpp"

#include <algorithm>

#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/save/saved_world.hpp"
#include "formats/src/images/heightmap.hpp"

namespace karst::formats {
namespace {

/// The file's name as it would stand in a JSON file beside it.
std::string name_in_json(const std::filesystem::path& path) {
    return graph::format_json_line({to_text(path.filename())});
}

std::string how_to_import(std::string_view what, const std::filesystem::path& save) {
    return concat("it is ", what, ", and a save holds only edits; convert it with: karst import ",
                  to_text(save), " --out DIR, and then give its scene or generator as the world, ",
                  "with --save DIR");
}

/// Empty if the file is of no known kind.
std::string how_to_use(const FileSource& files, const std::filesystem::path& path) {
    const std::string extension = extension_of(path);
    const Result<std::string> read = files.read(path);
    const std::string_view bytes = read ? std::string_view(*read) : std::string_view();
    if (!read) {
        if (files.is_the_systems() && files.exists(path / "meta.vxrm")) {
            return how_to_import("a save of godot_voxel", path);
        }
        return {};
    }
    if (bytes.starts_with(godot::sqlite_mark)) {
        return how_to_import("an SQLite file, such as godot_voxel saves to", path);
    }
    if (extension == ".vxr") {
        return how_to_import("a part of a save of godot_voxel", "SAVE_FOLDER");
    }
    if (is_image_file(bytes, extension) || bytes.starts_with("\xff\xd8\xff")) {
        return concat(
            "it is an image, not a world; to use it as a heightmap, write a .json file ",
            R"(beside it, and give that: {"karst": 1, "nodes": {"map": {"type": "Image", )",
            R"("image": )", name_in_json(path),
            R"(}, "ground": {"type": "Expression", "expression": "y - 100 * map"}, )",
            R"("out": {"type": "OutputSDF", "sdf": "ground"}}}, )",
            "with 1 for 100 if it is in metres");
    }
    if (extension == ".obj" || extension == ".glb") {
        return concat("it is a mesh, not a world; add it to a world's \"modifiers\" as ",
                      R"({"shape": "mesh", "file": )", name_in_json(path), "}");
    }
    if (bytes.starts_with("VOX ")) {
        return "it is a MagicaVoxel model, not a world; name it among the \"structures\" of a pass";
    }
    return {};
}

}  // namespace

Error explain_mistaken_world(const FileSource& files, const std::filesystem::path& path,
                             Error error) {
    if (error.code == ErrorCode::out_of_memory || error.code == ErrorCode::not_found) {
        return error;
    }

    const std::string remedy = extension_of(path) == ".vxrm"
                                   ? how_to_import("a save of godot_voxel", path.parent_path() / "")
                                   : how_to_use(files, path);
    return remedy.empty() ? error : fail(placed(to_text(path), remedy)).value();
}

std::optional<std::string> warn_of_brush(const Graph& graph, const std::filesystem::path& path) {
    const auto reader = std::find_if(graph.nodes.begin(), graph.nodes.end(), [](const Node& node) {
        return same_name(node.type, "InputSDF");
    });
    if (reader == graph.nodes.end()) {
        return std::nullopt;
    }
    return concat(to_text(path), ": it looks like a brush: node ", quote(reader->name),
                  " (InputSDF) reads the ground that is there, which is 0 in a world's generator; ",
                  "apply it to another world with --script and a line such as ",
                  R"({"op": "graph", "file": )", name_in_json(path),
                  R"(, "min": [-8, -8, -8], "max": [8, 8, 8]})");
}

}  // namespace karst::formats
