#include "formats/src/meshes/gltf_file.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/base64.hpp"
#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/stored_number.hpp"

namespace karst::formats {
namespace {

using graph::Json;

template <class... Parts>
tl::unexpected<Error> refuse_gltf(const Parts&... parts) {
    return fail(ErrorCode::damaged, "not valid glTF (", parts..., "); export it again");
}

/// Those that are read, and those that change only how a mesh looks or moves.
bool is_harmless_extension(std::string_view name) {
    constexpr std::array<std::string_view, 12> beginnings{
        "EXT_mesh_gpu_instancing", "KHR_mesh_quantization", "KHR_node_visibility",
        "KHR_materials_",          "KHR_texture_",          "EXT_texture_",
        "MSFT_texture_",           "KHR_lights_",           "EXT_lights_",
        "KHR_techniques_",         "KHR_animation_",        "KHR_xmp"};
    return std::any_of(beginnings.begin(), beginnings.end(),
                       [&](std::string_view beginning) { return name.starts_with(beginning); });
}

Result<> check_gltf_needs(const Json& root) {
    const Json* const asset = root.find("asset");
    std::string version;
    if (asset == nullptr || !asset->require("version", version)) {
        return refuse_gltf("it has no \"asset\" with a \"version\"");
    }
    if (!version.starts_with('2')) {
        return fail("it is glTF ", printable(version), "; export it as glTF 2.0");
    }
    for (const Json& required : gltf_list(root, "extensionsRequired")) {
        std::string name;
        KARST_TRY(within("\"extensionsRequired\"", required.read(name)));
        if (name == "KHR_draco_mesh_compression" || name.ends_with("_meshopt_compression")) {
            return fail("it is compressed with ",
                        name.ends_with("mesh_compression") ? "Draco" : "meshopt", " (",
                        printable(name), "), which is not read; export it without compression");
        }
        if (!is_harmless_extension(name)) {
            return fail("it requires the extension ", quote(name),
                        ", which is not read; export it without");
        }
    }
    return {};
}

/// A "%" that starts no escape stays, since many exporters do not escape at all.
std::string percent_decoded(std::string_view uri) {
    std::string text;
    for (std::size_t i = 0; i < uri.size(); ++i) {
        std::uint8_t code = 0;
        const char* const digits = uri.data() + i + 1;
        if (uri[i] == '%' && i + 2 < uri.size() &&
            std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2) {
            text += static_cast<char>(code);
            i += 2;
        } else {
            text += uri[i];
        }
    }
    return text;
}

Result<std::string> read_uri(std::string uri, const FileSource& files,
                             const std::filesystem::path& folder) {
    if (uri.starts_with("data:")) {
        const std::size_t comma = std::min(uri.find(','), uri.size() - 1);
        std::string data = percent_decoded(std::string_view(uri).substr(comma + 1));
        if (!std::string_view(uri).substr(0, comma).ends_with(";base64")) {
            return data;
        }
        auto decoded = decode_base64(data);
        if (!decoded) {
            return refuse_gltf("a buffer is not base64");
        }
        return std::move(*decoded);
    }
    Result<std::string> bytes = files.read(resolve_path(folder, percent_decoded(uri)));
    // A "+" is a plus. But some exporters write one for a space, as web forms do.
    if (!bytes && bytes.error().code == ErrorCode::not_found &&
        uri.find('+') != std::string::npos) {
        std::replace(uri.begin(), uri.end(), '+', ' ');
        if (auto spaced = files.read(resolve_path(folder, percent_decoded(uri)))) {
            return spaced;
        }
    }
    return bytes;
}

struct ComponentType {
    int code;
    std::size_t bytes;
    double one;  ///< What stands for 1 if it is normalised; 0 if it cannot be.
    double (*read)(const void* bytes);
};

constexpr std::array<ComponentType, 7> component_types{
    {{5120, 1, 127, stored_number<std::int8_t>},
     {5121, 1, 255, stored_number<std::uint8_t>},
     {5122, 2, 32767, stored_number<std::int16_t>},
     {5123, 2, 65535, stored_number<std::uint16_t>},
     {5124, 4, 0, stored_number<std::int32_t>},
     {5125, 4, 0, stored_number<std::uint32_t>},
     {5126, 4, 0, stored_number<float>}}};

/// The index in `component_types`.
Result<std::size_t> component_type_of(const Json& object) {
    int code = 0;
    KARST_TRY(object.require("componentType", code));
    for (std::size_t i = 0; i < component_types.size(); ++i) {
        if (component_types[i].code == code) {
            return i;
        }
    }
    return refuse_gltf("there is no \"componentType\" ", code);
}

}  // namespace

/// `count` elements, of `width` components each.
struct GltfFile::Components {
    std::size_t type = 0;
    std::size_t width = 1;
    std::uint32_t count = 0;
};

std::span<const Json> gltf_list(const Json& object, std::string_view key) {
    const Json* const member = object.find(key);
    const auto* const list = member != nullptr ? member->as<graph::JsonArray>() : nullptr;
    return list != nullptr ? std::span(*list) : std::span<const Json>();
}

const Json* gltf_extension(const Json& object, std::string_view name) {
    const Json* const extensions = object.find("extensions");
    return extensions != nullptr ? extensions->find(name) : nullptr;
}

Result<GltfFile> GltfFile::open(std::string_view bytes, const FileSource& files,
                                const std::filesystem::path& folder) {
    GltfFile file(files, folder);
    std::string_view text = bytes;
    if (bytes.starts_with("glTF")) {
        ByteReader reader(bytes);
        const auto [magic, version, length] = reader.read<std::array<std::uint32_t, 3>>();
        if (version == 1) {
            return fail("it is glTF 1.0; export it as glTF 2.0");
        }
        const auto take_chunk = [&](std::string_view kind) {
            const auto size = reader.read<std::uint32_t>();
            const bool is_wanted = reader.take(4).starts_with(kind);
            return reader.take(size).substr(0, is_wanted ? size : 0);
        };
        text = take_chunk("JSON");
        text = text.substr(0, text.find('\0'));
        if (reader.rest().size() >= 8 && bytes.size() - reader.rest().size() < length) {
            file.binary_chunk_ = take_chunk("BIN");
        }
        if (reader.overran() || length > bytes.size()) {
            return refuse_gltf("it ends early");
        }
    }
    Result<Json> root = graph::parse_json(text);
    if (!root && root.error().code != ErrorCode::out_of_memory) {
        return refuse_gltf(root.error().message);
    }
    KARST_ASSIGN(file.root_, std::move(root));
    KARST_TRY(check_gltf_needs(file.root_));
    return file;
}

Result<std::size_t> GltfFile::index_in(std::string_view list, const Json* index) const {
    std::uint32_t number = 0;
    if (index == nullptr || !index->read(number) || number >= gltf_list(root_, list).size()) {
        return refuse_gltf(index != nullptr ? index->describe() : "nothing",
                           " stands where one of the \"", list, "\" must be named");
    }
    return number;
}

Result<const Json*> GltfFile::item(std::string_view list, const Json* index) const {
    KARST_ASSIGN(const std::size_t number, index_in(list, index));
    return &gltf_list(root_, list)[number];
}

Result<std::string_view> GltfFile::buffer(const Json* index) {
    KARST_ASSIGN(const std::size_t number, index_in("buffers", index));
    if (!buffers_.contains(number)) {
        std::string uri;
        KARST_TRY(gltf_list(root_, "buffers")[number].read("uri", uri));
        if (uri.empty()) {
            return binary_chunk_;
        }
        KARST_ASSIGN(std::string bytes, read_uri(std::move(uri), *files_, *folder_));
        buffers_[number] = std::move(bytes);
    }
    return buffers_[number];
}

/// `user` has the members "bufferView" and "byteOffset".
Result<std::vector<double>> GltfFile::read_view(const Json& user, const Components& components) {
    KARST_ASSIGN(const Json* const view, item("bufferViews", user.find("bufferView")));
    KARST_ASSIGN(const std::string_view whole, buffer(view->find("buffer")));
    std::uint32_t view_start = 0;
    std::uint32_t view_length = 0;
    std::uint32_t stated_stride = 0;
    std::uint32_t start = 0;
    KARST_TRY(view->read("byteOffset", view_start));
    KARST_TRY(view->require("byteLength", view_length));
    KARST_TRY(view->read("byteStride", stated_stride));
    KARST_TRY(user.read("byteOffset", start));

    const ComponentType& type = component_types[components.type];
    const std::uint64_t size = type.bytes * components.width;
    const std::uint64_t stride = stated_stride != 0 ? stated_stride : size;
    const std::uint64_t end =
        components.count == 0 ? 0 : start + (components.count - 1) * stride + size;
    if (stride < size || end > view_length || view_start + end > whole.size()) {
        return refuse_gltf("it runs past its buffer");
    }
    std::vector<double> numbers(components.count * components.width);
    for (std::size_t i = 0; i < components.count; ++i) {
        const char* const element = &whole[i * stride + view_start + start];
        for (std::size_t part = 0; part < components.width; ++part) {
            numbers[i * components.width + part] = type.read(element + part * type.bytes);
        }
    }
    return numbers;
}

Result<> GltfFile::apply_sparse(const Json& sparse, Components components,
                                std::vector<double>& numbers) {
    const auto total = static_cast<double>(components.count);
    const Json* const indices = sparse.find("indices");
    const Json* const values = sparse.find("values");
    KARST_TRY(sparse.require("count", components.count));
    if (indices == nullptr || values == nullptr || components.count > total) {
        return refuse_gltf("\"sparse\" lacks its indices or values, or has too many");
    }
    KARST_ASSIGN(const std::size_t index_type, component_type_of(*indices));
    KARST_ASSIGN(const auto places, read_view(*indices, {index_type, 1, components.count}));
    KARST_ASSIGN(const auto changes, read_view(*values, components));
    for (std::size_t i = 0; i < places.size(); ++i) {
        if (!(places[i] >= 0 && places[i] < total)) {
            return refuse_gltf("a sparse index is past its end");
        }
        std::copy_n(&changes[i * components.width], components.width,
                    &numbers[static_cast<std::size_t>(places[i]) * components.width]);
    }
    return {};
}

Result<std::vector<double>> GltfFile::read_accessor(const Json& accessor, std::size_t width) {
    Components components{.width = width};
    bool is_normalized = false;
    KARST_ASSIGN(components.type, component_type_of(accessor));
    KARST_TRY(accessor.require("count", components.count));
    KARST_TRY(accessor.read("normalized", is_normalized));
    if (components.count * std::uint64_t{width} > 4 * most_gltf_items) {
        return fail("it has more than ", 4 * most_gltf_items, " numbers; simplify the mesh");
    }
    std::vector<double> numbers;
    if (accessor.find("bufferView") != nullptr) {
        KARST_ASSIGN(numbers, read_view(accessor, components));
    } else {
        numbers.resize(components.count * width);
    }
    if (const Json* const sparse = accessor.find("sparse")) {
        KARST_TRY(apply_sparse(*sparse, components, numbers));
    }
    const double one = is_normalized ? component_types[components.type].one : 0;
    for (double& number : numbers) {
        if (!std::isfinite(number)) {
            return refuse_gltf("a number is not finite");
        }
        number = one != 0 ? std::max(number / one, -1.0) : number;
    }
    return numbers;
}

Result<std::vector<double>> GltfFile::numbers(const Json* index, std::string_view type) {
    KARST_ASSIGN(const std::size_t number, index_in("accessors", index));
    const Json& accessor = gltf_list(root_, "accessors")[number];
    std::string found;
    if (!accessor.require("type", found) || found != type) {
        return refuse_gltf("accessor ", number, " is not a ", type);
    }
    const std::size_t width = type == "SCALAR" ? 1 : type == "VEC3" ? 3 : type == "VEC4" ? 4 : 16;
    return within(concat("accessor ", number), read_accessor(accessor, width));
}

}  // namespace karst::formats
