#include "formats/src/godot/scene/scene_tree.hpp"

#include <algorithm>

#include "formats/src/files.hpp"

namespace karst::formats::godot {
namespace {

/// Scenes that each instance the next twice double with every level.
constexpr std::size_t max_scene_nodes = 200'000;
constexpr std::size_t max_scene_depth = 64;

std::string joined_path(const std::string& parent, const std::string& child) {
    if (child == ".") {
        return parent;
    }
    const std::string relative = child.starts_with("./") ? child.substr(2) : child;
    return parent == "." ? relative : concat(parent, '/', relative);
}

bool is_terrain(const SceneNode& node) {
    // An instance of a binary scene shows only by what is set on it.
    return node.type == "VoxelTerrain" || node.type == "VoxelLodTerrain" ||
           (node.type.empty() && !node["generator"].is(Value::Kind::null));
}

/// A transform is passed on only by nodes that are in 3D space.
bool is_in_space(const SceneNode& node) {
    return node.type.empty() || node.type.ends_with("3D") || node.type.starts_with("Voxel") ||
           node.type == "Spatial" || node.type == "GridMap";
}

}  // namespace

SceneAddress SceneAddress::of(const std::filesystem::path& path) {
    constexpr std::string_view mark = ".tscn#";
    const std::string text = to_text(path);
    const std::size_t at = lower_case(text).rfind(mark);
    if (at == std::string::npos) {
        return {path};
    }
    return {from_text(text.substr(0, at + mark.size() - 1)), text.substr(at + mark.size())};
}

const PropertyLayer& SceneNode::layer_with(std::string_view key) const {
    const auto found =
        std::find_if(layers.rbegin(), layers.rend(),
                     [&](const PropertyLayer& layer) { return layer.properties->has(key); });
    return found != layers.rend() ? *found : layers.front();
}

std::string SceneNode::parent_path() const {
    if (path == ".") {
        return {};
    }
    const std::size_t slash = path.rfind('/');
    return slash == std::string::npos ? "." : path.substr(0, slash);
}

/// Godot writes the basis row by row, and then the origin.
Transform SceneNode::local_transform() const {
    const std::vector<Value>& numbers = (*this)["transform"].items;
    Transform transform;
    if (numbers.size() == 12) {
        for (int row = 0; row < 3; ++row) {
            for (int column = 0; column < 3; ++column) {
                transform.basis[column][row] = numbers[3 * row + column].number;
            }
            transform.origin[row] = numbers[9 + row].number;
        }
    }
    return transform;
}

class SceneTree::Reader {
public:
    Reader(Project& project, SceneTree& tree) : project_(project), tree_(tree) {}

    /// Adds a scene's nodes, with its root at `root_path`.
    Result<> add_scene(const File& file, const std::string& root_path) {
        if (std::find(open_.begin(), open_.end(), &file) != open_.end() ||
            open_.size() > max_scene_depth) {
            return fail(to_text(file.path), ": the scene holds itself, or scenes more than ",
                        max_scene_depth, " deep; remove that instance");
        }
        open_.push_back(&file);
        for (const Section& section : file.sections) {
            if (section.tag == "node") {
                KARST_TRY(add_node(file, section, root_path));
            }
        }
        open_.pop_back();
        return {};
    }

private:
    Result<> add_node(const File& file, const Section& section, const std::string& root_path) {
        if (++sections_read_ > max_scene_nodes) {
            return fail(to_text(file.path), ": the scene has more than ", max_scene_nodes,
                        " nodes; save the terrain's branch as a scene of its own");
        }
        const Value& attributes = section.attributes;
        const std::string& name = attributes["name"].text;
        const std::string path =
            attributes.has("parent")
                ? joined_path(root_path, joined_path(attributes["parent"].text, name))
                : root_path;
        if (attributes.has("instance")) {
            KARST_TRY(add_instance(file, attributes["instance"], path));
        }
        const auto [place, is_new] = tree_.by_path_.try_emplace(path, tree_.nodes_.size());
        if (is_new) {
            tree_.nodes_.push_back({.path = path});
        }
        SceneNode& node = tree_.nodes_[place->second];
        node.name = name;
        node.type = attributes.has("type") ? attributes["type"].text : node.type;
        node.layers.push_back({&file, &section.properties});
        return {};
    }

    Result<> add_instance(const File& file, const Value& reference, const std::string& path) {
        const Result<const File*> scene =
            project_.dereference(file, reference)
                .and_then([&](const Resource& resource) -> Result<const File*> {
                    // Anything else is a model that Godot has imported.
                    const std::string extension = extension_of(resource.path);
                    const bool may_hold_terrain = extension == ".tscn" || extension == ".scn";
                    return may_hold_terrain ? project_.open(resource.path) : nullptr;
                });
        if (!scene && scene.error().code == ErrorCode::out_of_memory) {
            return tl::unexpected(scene.error());
        }
        if (!scene && !tree_.first_unread_scene_) {
            tree_.first_unread_scene_ = scene.error();
        }
        return scene && *scene != nullptr ? add_scene(**scene, path) : Result<>();
    }

    Project& project_;
    SceneTree& tree_;
    std::vector<const File*> open_;
    std::size_t sections_read_ = 0;
};

Result<SceneTree> SceneTree::read(Project& project, const File& file) {
    SceneTree tree;
    tree.file_name_ = to_text(file.path);
    KARST_TRY(Reader(project, tree).add_scene(file, "."));
    return tree;
}

const SceneNode* SceneTree::find(const std::string& path) const {
    const auto found = by_path_.find(path);
    return found != by_path_.end() ? &nodes_[found->second] : nullptr;
}

Result<const SceneNode*> SceneTree::choose_terrain(const std::string& name,
                                                   std::vector<std::string>& warnings) const {
    std::vector<const SceneNode*> terrains;
    std::string choices;
    for (const SceneNode& node : nodes_) {
        if (is_terrain(node)) {
            choices += concat(terrains.empty() ? "" : ", ",
                              quote(node.path == "." ? node.name : node.path));
            terrains.push_back(&node);
        }
    }
    if (terrains.empty() && first_unread_scene_) {
        return fail(first_unread_scene_->code, file_name_,
                    ": no terrain is found in the scene, and one ",
                    "that it instances cannot be read: ", first_unread_scene_->message);
    }
    if (terrains.empty()) {
        return fail(file_name_,
                    ": the scene has no VoxelTerrain or VoxelLodTerrain; give the scene ",
                    "that has, or the generator's own file");
    }
    if (name.empty()) {
        const auto generated = std::find_if(
            terrains.begin(), terrains.end(),
            [](const SceneNode* node) { return !(*node)["generator"].is(Value::Kind::null); });
        const SceneNode* const first = generated != terrains.end() ? *generated : terrains.front();
        if (terrains.size() > 1) {
            warnings.push_back(
                concat(file_name_, ": node ", quote(first->name), " is used, of the terrains ",
                       choices, "; to use another, give --node NAME or end the path in #NAME"));
        }
        return first;
    }
    if (const SceneNode* const node = find(name); node != nullptr && is_terrain(*node)) {
        return node;
    }
    std::erase_if(terrains, [&](const SceneNode* node) { return node->name != name; });
    if (terrains.size() != 1) {
        return fail(file_name_,
                    terrains.empty() ? ": no terrain is called " : ": several terrains are called ",
                    quote(name), "; use one of ", choices);
    }
    return terrains.front();
}

Transform SceneTree::global_transform(const SceneNode& node) const {
    Transform global = node.local_transform();
    for (const SceneNode* below = &node; (*below)["top_level"].number == 0;) {
        const SceneNode* const parent = find(below->parent_path());
        if (parent == nullptr || parent->path.empty() || !is_in_space(*parent)) {
            break;
        }
        const Transform outer = parent->local_transform();
        global.origin = outer(global.origin);
        for (Vec3d& axis : global.basis) {
            axis = outer.turn(axis);
        }
        below = parent;
    }
    return global;
}

}  // namespace karst::formats::godot
