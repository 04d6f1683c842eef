#include "designer/server/packet.hpp"

#include <cmath>
#include <cstdint>

namespace karst::designer {
namespace {

void pad(std::string& bytes) {
    bytes.resize((bytes.size() + 3) / 4 * 4, ' ');
}

}  // namespace

Json Packet::add_bytes(std::span<const std::byte> bytes) {
    Json place{JsonArray{number(arrays_.size()), number(bytes.size())}};
    arrays_.append(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    pad(arrays_);
    return place;
}

std::string Packet::finish(JsonObject header) const {
    std::string text = graph::format_json_line({std::move(header)});
    pad(text);
    const auto length = static_cast<std::uint32_t>(text.size());
    std::string bytes;
    bytes.reserve(sizeof length + text.size() + arrays_.size());
    bytes.append(reinterpret_cast<const char*>(&length), sizeof length);
    bytes += text;
    bytes += arrays_;
    return bytes;
}

Json list_of(std::span<const std::string> texts) {
    return list_of(texts, [](const std::string& text) { return text; });
}

Json describe(const Interval& range) {
    return list_of(std::array{range.min, range.max}, [](float end) {
        return std::isfinite(end) ? Json{graph::shortest(end)} : Json();
    });
}

}  // namespace karst::designer
