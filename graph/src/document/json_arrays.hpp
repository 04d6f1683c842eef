// Large arrays in JSON, as base64.
#pragma once

#include "core/src/base64.hpp"
#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"
#include "graph/src/document/json.hpp"
#include "karst/core/mesh_shape.hpp"

namespace karst::graph {

template <class T>
[[nodiscard]] Json write_array(std::span<const T> items) {
    return {encode_base64(bytes_of(items))};
}

template <class T>
[[nodiscard]] Result<> read_array(const Json& json, std::string_view key, std::vector<T>& items) {
    std::string text;
    KARST_TRY(json.require(key, text));
    const std::optional<std::string> bytes = decode_base64(text);
    if (!bytes || bytes->size() % sizeof(T) != 0) {
        return fail(quote(key), " is not base64 of ", sizeof(T), "-byte values; write it again");
    }
    items.resize(bytes->size() / sizeof(T));
    std::copy(bytes->begin(), bytes->end(), reinterpret_cast<char*>(items.data()));
    return {};
}

[[nodiscard]] Json write_grid(const MeshShape::Grid& grid);
[[nodiscard]] Result<MeshShape::Pointer> read_grid(const Json& json);

}  // namespace karst::graph
