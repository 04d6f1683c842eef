// What the parts of a scene's import share: its objects, its new files, and what it leaves out.
//
// Nothing may be dropped silently. Godot writes only the properties that differ from their
// defaults, so every property in a file matters to someone. Each object therefore remembers which
// of its properties were read, and in the end all the others are named in one warning.
#pragma once

#include <deque>
#include <glm/vec4.hpp>
#include <set>

#include "formats/src/godot/importer.hpp"
#include "formats/src/godot/scene/scene_tree.hpp"
#include "graph/src/document/unique_names.hpp"

namespace karst::formats::godot {

/// A node or a resource. A property of the wrong kind gives the fallback, and counts as not read.
class Object {
public:
    explicit Object(SceneNode node) : node_(std::move(node)) {}
    explicit Object(const Resource& resource);

    [[nodiscard]] const std::string& type() const { return node_.type; }
    /// Of a resource. Its section is null if it is not one of Godot's text files.
    [[nodiscard]] const Resource& resource() const { return resource_; }

    [[nodiscard]] bool has(std::string_view key) const { return !node_[key].is(Value::Kind::null); }
    [[nodiscard]] std::vector<std::string> keys() const;
    [[nodiscard]] const PropertyLayer& layer_with(std::string_view key) const {
        return node_.layer_with(key);
    }

    const Value& take(std::string_view key);
    double number(std::string_view key, double fallback);
    /// It is limited to the range.
    int whole(std::string_view key, int fallback, int least, int most);
    bool flag(std::string_view key, bool fallback) { return number(key, fallback ? 1 : 0) != 0; }
    std::string text(std::string_view key);

    /// The parts of a vector, a colour or the like.
    template <int Count>
    glm::vec<Count, double> vector(std::string_view key, glm::vec<Count, double> fallback) {
        if (const std::optional<std::vector<double>> parts = numbers_of(node_[key], Count)) {
            take(key);
            std::copy(parts->begin(), parts->end(), &fallback.x);
        }
        return fallback;
    }

    /// For properties that make no difference outside Godot.
    void skip(std::initializer_list<std::string_view> keys);

    [[nodiscard]] bool was_read(std::string_view key) const { return read_.contains(key); }
    [[nodiscard]] std::vector<std::string> unread_keys() const;

    /// Nothing unless the value has exactly so many finite numbers.
    [[nodiscard]] static std::optional<std::vector<double>> numbers_of(const Value& value,
                                                                       std::size_t count);

private:
    SceneNode node_;
    Resource resource_;
    std::set<std::string, std::less<>> read_;
};

/// The files that a converted world names, by their paths from it.
using Assets = std::map<std::string, std::string>;

/// What a terrain is converted to.
enum class Destination : std::uint8_t {
    world_file,  ///< One that holds everything.
    addon,       ///< Nodes of the Godot addon, and a world file with what they have no place for.
};

class Conversion {
public:
    /// New files go into `asset_folder`.
    Conversion(Importer& importer, std::string asset_folder, Destination destination)
        : importer_(importer), asset_folder_(std::move(asset_folder)), destination_(destination) {}

    [[nodiscard]] bool is_for_addon() const { return destination_ == Destination::addon; }

    [[nodiscard]] Importer& importer() { return importer_; }
    [[nodiscard]] Project& project() { return importer_.project(); }

    Object& object_of(const SceneNode& node) { return objects_.emplace_back(node); }

    /// What a property refers to. Null if it is not set; or if it cannot be read, which is noted.
    Object* follow(Object& holder, std::string_view key);
    /// The same for an item of that property's list.
    Object* follow(Object& holder, std::string_view key, const Value& item);

    /// Notes something that is not carried over, such as: VoxelInstancer: the scene of "tree".
    void leave_out(const std::string& owner, const std::string& what);

    /// Returns its path. The name is made unique, and equal files are kept once.
    std::string add_asset(std::string_view name, std::string_view extension, std::string bytes);
    [[nodiscard]] Assets take_assets() { return std::move(assets_); }

    /// All that was left out or not read; empty if nothing was.
    [[nodiscard]] std::string list_omissions();

private:
    Importer& importer_;
    std::string asset_folder_;
    Destination destination_;
    std::deque<Object> objects_;
    std::map<std::pair<std::filesystem::path, const Section*>, Object*> resources_;
    Assets assets_;
    std::multimap<std::size_t, std::string> assets_by_hash_;
    graph::UniqueNames asset_names_;
    std::map<std::string, std::set<std::string>> omissions_;
};

/// With only letters, digits and "_", so that it is safe in a path, a graph and a formula.
[[nodiscard]] std::string plain_name(std::string_view name);

}  // namespace karst::formats::godot
