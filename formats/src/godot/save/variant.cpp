// A value starts with 32 bits: its type in the lowest 8, and flags from bit 16 on. All lengths are
// 32 bits too, and whatever follows is padded to a multiple of 4 bytes.
#include "formats/src/godot/save/variant.hpp"

#include <array>
#include <cstdint>

namespace karst::formats::godot {
namespace {

constexpr int max_variant_depth = 256;

enum class Form : std::uint8_t {
    words,  ///< Of 32 bits.
    reals,  ///< The same, but of 64 bits if the first flag is set.
    text,
    node_path,
    object,
    signal,
    dictionary,
    array,
    packed_bytes,
    packed_words,
    packed_reals,
    packed_texts,
};

struct VariantType {
    Form form = Form::words;
    std::size_t count = 0;  ///< Of numbers: in all, or in each item of a packed array.
};

/// In the order of Variant::Type.
constexpr std::array<VariantType, 39> variant_types{{
    {Form::words, 0},         // Nil
    {Form::words, 1},         // bool
    {Form::reals, 1},         // int
    {Form::reals, 1},         // float
    {Form::text},             // String
    {Form::reals, 2},         // Vector2
    {Form::words, 2},         // Vector2i
    {Form::reals, 4},         // Rect2
    {Form::words, 4},         // Rect2i
    {Form::reals, 3},         // Vector3
    {Form::words, 3},         // Vector3i
    {Form::reals, 6},         // Transform2D
    {Form::reals, 4},         // Vector4
    {Form::words, 4},         // Vector4i
    {Form::reals, 4},         // Plane
    {Form::reals, 4},         // Quaternion
    {Form::reals, 6},         // AABB
    {Form::reals, 9},         // Basis
    {Form::reals, 12},        // Transform3D
    {Form::reals, 16},        // Projection
    {Form::words, 4},         // Color
    {Form::text},             // StringName
    {Form::node_path},        // NodePath
    {Form::words, 2},         // RID
    {Form::object},           // Object
    {Form::words, 0},         // Callable
    {Form::signal},           // Signal
    {Form::dictionary},       // Dictionary
    {Form::array},            // Array
    {Form::packed_bytes},     // PackedByteArray
    {Form::packed_words, 1},  // PackedInt32Array
    {Form::packed_words, 2},  // PackedInt64Array
    {Form::packed_words, 1},  // PackedFloat32Array
    {Form::packed_words, 2},  // PackedFloat64Array
    {Form::packed_texts},     // PackedStringArray
    {Form::packed_reals, 2},  // PackedVector2Array
    {Form::packed_reals, 3},  // PackedVector3Array
    {Form::packed_words, 4},  // PackedColorArray
    {Form::packed_reals, 4},  // PackedVector4Array
}};

class VariantSkipper {
public:
    explicit VariantSkipper(ByteReader& reader) : reader_(reader) {}

    bool skip_value(int depth) {
        const auto header = reader_.read<std::uint32_t>();
        const std::uint32_t flags = header >> 16U;
        if ((header & 0xffU) >= variant_types.size() || depth > max_variant_depth ||
            reader_.overran()) {
            return false;
        }
        const auto [form, count] = variant_types[header & 0xffU];
        const bool has_first_flag = (flags & 1U) != 0;
        const std::size_t real_bytes = has_first_flag ? 8 : 4;
        switch (form) {
            case Form::words:
                return skip_bytes(4 * count);
            case Form::reals:
                return skip_bytes(real_bytes * count);
            case Form::text:
            case Form::packed_bytes:
                return skip_texts(1);
            case Form::node_path:
                return skip_node_path();
            case Form::object:
                return has_first_flag ? skip_bytes(8) : skip_properties(depth);
            case Form::signal:
                return skip_texts(1) && skip_bytes(8);
            case Form::dictionary:
                return skip_item_type(flags) && skip_item_type(flags >> 2U) &&
                       skip_values(2 * length(), depth);
            case Form::array:
                return skip_item_type(flags) && skip_values(length(), depth);
            case Form::packed_words:
                return skip_bytes(length() * 4 * count);
            case Form::packed_reals:
                return skip_bytes(length() * real_bytes * count);
            case Form::packed_texts:
                return skip_texts(length());
        }
        return false;
    }

private:
    /// The highest bit is a flag.
    std::size_t length() { return reader_.read<std::uint32_t>() & 0x7fffffffU; }

    bool skip_bytes(std::size_t count) {
        reader_.take((count + 3) / 4 * 4);
        return !reader_.overran();
    }

    bool skip_texts(std::size_t count) {
        for (std::size_t i = 0; i < count && !reader_.overran(); ++i) {
            skip_bytes(length());
        }
        return !reader_.overran();
    }

    bool skip_values(std::size_t count, int depth) {
        for (std::size_t i = 0; i < count; ++i) {
            if (!skip_value(depth + 1)) {
                return false;
            }
        }
        return !reader_.overran();
    }

    /// Two bits say whether a container is typed: not, by a built-in type, or by a name.
    bool skip_item_type(std::uint32_t flags) {
        const std::uint32_t kind = flags & 3U;
        return kind == 0 || (kind == 1 ? skip_bytes(4) : skip_texts(1));
    }

    bool skip_node_path() {
        const std::size_t names = length();
        const std::size_t subnames = length();
        const std::size_t old_property = reader_.read<std::uint32_t>() >> 1U & 1U;
        return skip_texts(names + subnames + old_property);
    }

    /// An object with no class is null.
    bool skip_properties(int depth) {
        const std::size_t class_name = length();
        skip_bytes(class_name);
        const std::size_t count = class_name > 0 ? length() : 0;
        for (std::size_t i = 0; i < count; ++i) {
            if (!skip_texts(1) || !skip_value(depth + 1)) {
                return false;
            }
        }
        return !reader_.overran();
    }

    ByteReader& reader_;
};

}  // namespace

bool skip_variant(ByteReader& reader) {
    return VariantSkipper(reader).skip_value(0);
}

}  // namespace karst::formats::godot
