// A .vox holds models, and a scene graph that places them: a transform has one child, a group has
// many, and a shape names a model. Z is up. A model turns about the corner of its middle voxel.
#include "formats/src/blocks/vox.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/mat3x3.hpp>
#include <map>
#include <set>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"

namespace karst::formats {
namespace {

/// Nodes can be shared, so a small file could otherwise ask for any amount of work.
constexpr std::size_t most_vox_nodes = 65536;
constexpr std::size_t most_vox_voxels = 1 << 27;

using VoxAttributes = std::map<std::string_view, std::string_view>;

/// The rotation only swaps and mirrors axes, so all of this is exact.
struct VoxTransform {
    glm::dmat3 rotation{1};
    Vec3d translation{0};

    [[nodiscard]] Vec3d operator()(const Vec3d& point) const {
        return rotation * point + translation;
    }
};

struct VoxModel {
    Vec3i size{0};
    std::string_view voxels;  ///< x, y, z and a palette index for each.
};

struct VoxNode {
    VoxTransform transform;
    std::vector<std::int32_t> children;
    std::optional<std::int32_t> model;
    std::optional<std::int32_t> layer;
    bool is_hidden = false;
};

struct VoxFile {
    std::vector<VoxModel> models;
    std::map<std::int32_t, VoxNode> nodes;
    std::set<std::int32_t> hidden_layers;
    bool is_animation = false;  ///< In old files, the models are then its frames.
};

struct PlacedModel {
    const VoxModel* model;
    VoxTransform transform;  ///< From the model's lowest corner.
};

tl::unexpected<Error> refuse_vox(std::string_view fault) {
    return fail(ErrorCode::damaged, fault, "; save it again");
}

VoxAttributes read_vox_attributes(ByteReader& reader) {
    VoxAttributes attributes;
    for (auto left = reader.read<std::uint32_t>(); left > 0 && !reader.overran(); --left) {
        const std::string_view key = reader.take(reader.read<std::uint32_t>());
        attributes[key] = reader.take(reader.read<std::uint32_t>());
    }
    return attributes;
}

/// Takes a whole number off the front of `text`.
std::optional<int> take_vox_number(std::string_view& text) {
    text = trim(text);
    int number = 0;
    const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), number);
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    return problem == std::errc() ? std::optional(number) : std::nullopt;
}

/// "_r" has two bits each for where the first two rows are not 0, and then a sign for each row.
Result<VoxTransform> transform_in(VoxAttributes frame) {
    VoxTransform transform;
    if (frame.contains("_r")) {
        const int bits = take_vox_number(frame["_r"]).value_or(0);
        const Vec3i columns(bits & 3, bits >> 2 & 3, 3 - (bits & 3) - (bits >> 2 & 3));
        if (columns.x == columns.y || columns.x == 3 || columns.y == 3) {
            return refuse_vox("a rotation is not valid");
        }
        transform.rotation = glm::dmat3(0);
        for (int row = 0; row < 3; ++row) {
            transform.rotation[columns[row]][row] = (bits >> (4 + row) & 1) != 0 ? -1 : 1;
        }
    }
    for (int axis = 0; axis < 3 && frame.contains("_t"); ++axis) {
        const std::optional<int> number = take_vox_number(frame["_t"]);
        if (!number) {
            return refuse_vox("a translation is not three whole numbers");
        }
        transform.translation[axis] = *number;
    }
    return transform;
}

/// Reads the keyframes of a transform or of a shape, and keeps the earliest.
Result<> read_first_frame(ByteReader& reader, bool is_shape, VoxNode& node) {
    std::optional<int> earliest;
    for (auto left = reader.read<std::uint32_t>(); left > 0 && !reader.overran(); --left) {
        const std::int32_t model = is_shape ? reader.read<std::int32_t>() : 0;
        VoxAttributes frame = read_vox_attributes(reader);
        const int time = take_vox_number(frame["_f"]).value_or(0);
        if (earliest && time >= *earliest) {
            continue;
        }
        earliest = time;
        if (is_shape) {
            node.model = model;
        } else {
            KARST_ASSIGN(node.transform, transform_in(std::move(frame)));
        }
    }
    return {};
}

Result<> read_vox_node(std::string_view kind, ByteReader& reader, VoxFile& file) {
    const auto id = reader.read<std::int32_t>();
    VoxNode node{.is_hidden = read_vox_attributes(reader)["_hidden"] == "1"};
    if (kind == "LAYR") {
        if (node.is_hidden) {
            file.hidden_layers.insert(id);
        }
        return {};
    }
    if (kind == "nGRP") {
        for (auto left = reader.read<std::uint32_t>(); left > 0 && !reader.overran(); --left) {
            node.children.push_back(reader.read<std::int32_t>());
        }
    } else {
        if (kind == "nTRN") {
            const auto [child, reserved, layer] = reader.read<std::array<std::int32_t, 3>>();
            node.children = {child};
            node.layer = layer;
        }
        KARST_TRY(read_first_frame(reader, kind == "nSHP", node));
    }
    file.nodes[id] = std::move(node);
    return {};
}

Result<> read_vox_chunk(std::string_view kind, ByteReader& reader, VoxFile& file) {
    if (kind == "SIZE") {
        const auto [x, y, z] = reader.read<std::array<std::int32_t, 3>>();
        const Vec3i size(x, y, z);
        if (size != glm::clamp(size, 1, Structure::max_size)) {
            return fail("a model is not 1 to ", Structure::max_size,
                        " voxels a side; save it again");
        }
        file.models.push_back({size});
    } else if (kind == "XYZI") {
        if (file.models.empty()) {
            return refuse_vox("a model has no size");
        }
        file.models.back().voxels = reader.take(std::size_t{4} * reader.read<std::uint32_t>());
    } else if (kind == "PACK") {
        file.is_animation = true;
    } else if (kind == "nTRN" || kind == "nGRP" || kind == "nSHP" || kind == "LAYR") {
        return read_vox_node(kind, reader, file);
    }
    return {};
}

Result<VoxFile> parse_vox(std::string_view bytes) {
    ByteReader reader(bytes);
    if (reader.take(4) != "VOX ") {
        return fail("this is not a MagicaVoxel file; save it as .vox");
    }
    reader.take(4);
    VoxFile file;
    std::size_t voxel_chunks = 0;
    // A chunk's children follow it, so they are read as chunks like any other.
    while (!reader.rest().empty()) {
        const std::string_view kind = reader.take(4);
        const auto lengths = reader.read<std::array<std::uint32_t, 2>>();
        ByteReader content(reader.take(lengths[0]));
        if (reader.overran() || lengths[1] > reader.rest().size()) {
            return refuse_vox("it ends early");
        }
        KARST_TRY(read_vox_chunk(kind, content, file));
        if (content.overran()) {
            return refuse_vox(concat("its chunk ", printable(kind), " ends early"));
        }
        voxel_chunks += kind == "XYZI" ? 1 : 0;
    }
    if (file.models.empty() || voxel_chunks != file.models.size()) {
        return refuse_vox("a model is missing");
    }
    return file;
}

/// In the order of the file. Node 0 is the root.
Result<std::vector<PlacedModel>> place_models(const VoxFile& file) {
    std::vector<PlacedModel> placed;
    std::vector<std::pair<std::int32_t, VoxTransform>> waiting{{0, {}}};
    for (std::size_t visits = 0; !waiting.empty(); ++visits) {
        if (visits + waiting.size() > most_vox_nodes) {
            return fail("its scene has a cycle, or more than ", most_vox_nodes, " nodes; split it");
        }
        const auto [id, parent] = waiting.back();
        waiting.pop_back();
        const auto found = file.nodes.find(id);
        if (found == file.nodes.end()) {
            return refuse_vox(concat("node ", id, " of its scene is missing"));
        }
        const VoxNode& node = found->second;
        if (node.is_hidden || (node.layer && file.hidden_layers.contains(*node.layer))) {
            continue;
        }
        const VoxTransform transform{parent.rotation * node.transform.rotation,
                                     parent(node.transform.translation)};
        if (node.model) {
            if (*node.model < 0 || *node.model >= std::ssize(file.models)) {
                return refuse_vox("a model is missing");
            }
            const VoxModel& model = file.models[*node.model];
            placed.push_back({&model, {transform.rotation, transform(-Vec3d(model.size / 2))}});
        }
        for (const std::int32_t child : node.children) {
            waiting.emplace_back(child, transform);
        }
        std::reverse(waiting.end() - std::ssize(node.children), waiting.end());
    }
    return placed;
}

/// The structure is the box round the models' boxes. Where they overlap, the later one holds.
Result<Structure> join_models(std::span<const PlacedModel> placed) {
    Vec3d low = placed[0].transform.translation;
    Vec3d high = low;
    std::size_t voxel_count = 0;
    for (const auto& [model, transform] : placed) {
        for (const Vec3d& corner : {transform.translation, transform(model->size)}) {
            low = glm::min(low, corner);
            high = glm::max(high, corner);
        }
        voxel_count += model->voxels.size() / 4;
    }
    const Vec3d sides = high - low;
    if (std::max({sides.x, sides.y, sides.z}) > Structure::max_size) {
        return fail("its scene is ", sides.x, " by ", sides.y, " by ", sides.z,
                    " voxels, and a structure may be ", Structure::max_size, " a side; split it");
    }
    if (voxel_count > most_vox_voxels) {
        return fail("its models have more than ", most_vox_voxels, " voxels; join or split them");
    }
    Structure structure{Vec3i(sides.x, sides.z, sides.y)};
    const Vec3i size = structure.size;
    structure.blocks.resize(static_cast<std::size_t>(size.x) * size.y * size.z);
    for (const auto& [model, transform] : placed) {
        for (ByteReader reader(model->voxels); !reader.rest().empty();) {
            const auto [x, y, z, index] = reader.read<std::array<std::uint8_t, 4>>();
            if (x >= model->size.x || y >= model->size.y || z >= model->size.z) {
                return refuse_vox("a voxel is outside its model");
            }
            const Vec3i at(transform(Vec3d(x, y, z) + 0.5) - low);
            structure.blocks[(at.z * size.z + size.z - 1 - at.y) * size.x + at.x] = index;
        }
    }
    return structure;
}

}  // namespace

Result<Structure> read_vox(std::string_view bytes) {
    KARST_ASSIGN(const VoxFile file, parse_vox(bytes));
    std::vector<PlacedModel> placed;
    if (!file.nodes.empty()) {
        KARST_ASSIGN(placed, place_models(file));
    }
    if (placed.empty()) {
        if (file.models.size() > 1 && !(file.is_animation && file.nodes.empty())) {
            return fail("it has ", file.models.size(),
                        " models, and no scene that shows any; show one, and save it again");
        }
        placed.push_back({&file.models.front(), {}});
    }
    return join_models(placed);
}

}  // namespace karst::formats
