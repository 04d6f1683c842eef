// The form of every answer to the page; page/api/packet.ts reads it.
#pragma once

#include <span>
#include <string>

#include "graph/src/document/json.hpp"
#include "karst/core/interval.hpp"

namespace karst::designer {

using graph::Json;
using graph::JsonArray;
using graph::JsonObject;

/// JSON, followed by the arrays that would be too slow as text.
///
/// It starts with the length of the JSON, as 32 bits. The JSON and each array are padded to a
/// multiple of 4 bytes, so that the page can use an array where it lies. The two are on one
/// machine, and so agree on the order of bytes.
class Packet {
public:
    /// Appends an array, and returns what stands for it in the JSON: its offset and its size.
    template <class Items>
    [[nodiscard]] Json add(const Items& items) {
        return add_bytes(std::as_bytes(std::span(items)));
    }

    [[nodiscard]] std::string finish(JsonObject header) const;

private:
    Json add_bytes(std::span<const std::byte> bytes);

    std::string arrays_;
};

template <class Number>
[[nodiscard]] Json number(Number value) {
    return {static_cast<double>(value)};
}

/// A list of what `describe` makes of each item.
template <class Items, class Describe>
[[nodiscard]] Json list_of(const Items& items, const Describe& describe) {
    JsonArray list;
    for (const auto& item : items) {
        list.push_back(Json{describe(item)});
    }
    return {std::move(list)};
}

[[nodiscard]] Json list_of(std::span<const std::string> texts);

/// JSON has no infinity, so an open end is null.
[[nodiscard]] Json describe(const Interval& range);

}  // namespace karst::designer
