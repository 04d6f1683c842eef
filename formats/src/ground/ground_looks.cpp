#include <algorithm>
#include <cctype>
#include <string_view>

#include "karst/formats/ground_layers.hpp"

namespace karst {
namespace formats {
namespace {

enum class GroundKind : std::uint8_t { grass, rock, sand, snow, dirt, gravel };

/// By GroundKind.
constexpr std::array<GroundLook, 6> ground_looks{
    {{GroundLayer::grass, 4, GroundLayer::patches, 64},
     {GroundLayer::rock, 8, GroundLayer::crags, 64},
     {GroundLayer::sand, 4, GroundLayer::drifts, 64},
     {GroundLayer::snow, 8, GroundLayer::drifts, 64},
     {GroundLayer::dirt, 4, GroundLayer::patches, 32},
     {GroundLayer::gravel, 4, GroundLayer::drifts, 32}}};

/// The first word that a name holds counts, so sandstone is rock.
constexpr std::array<std::pair<std::string_view, GroundKind>, 20> telling_words{
    {{"gravel", GroundKind::gravel}, {"pebble", GroundKind::gravel}, {"scree", GroundKind::gravel},
     {"rock", GroundKind::rock},     {"stone", GroundKind::rock},    {"cliff", GroundKind::rock},
     {"slate", GroundKind::rock},    {"granite", GroundKind::rock},  {"grass", GroundKind::grass},
     {"meadow", GroundKind::grass},  {"moss", GroundKind::grass},    {"sand", GroundKind::sand},
     {"beach", GroundKind::sand},    {"dune", GroundKind::sand},     {"snow", GroundKind::snow},
     {"dirt", GroundKind::dirt},     {"soil", GroundKind::dirt},     {"earth", GroundKind::dirt},
     {"mud", GroundKind::dirt},      {"clay", GroundKind::dirt}}};

GroundKind kind_by_color(const Vec3& color) {
    const float brightest = std::max({color.r, color.g, color.b});
    const float dimmest = std::min({color.r, color.g, color.b});
    if (dimmest > 0.55F) {
        return GroundKind::snow;
    }
    const bool is_grey = dimmest >= 0.55F * brightest;
    if (is_grey || color.b == brightest) {
        return GroundKind::rock;
    }
    if (color.g > color.r) {
        return GroundKind::grass;
    }
    return color.g > 0.25F ? GroundKind::sand : GroundKind::dirt;
}

GroundKind ground_kind_of(const Material& material) {
    const std::string& name = material.name;
    const auto is_same_letter = [](char letter, char lower_case) {
        return std::tolower(static_cast<unsigned char>(letter)) == lower_case;
    };
    for (const auto& [word, kind] : telling_words) {
        if (std::search(name.begin(), name.end(), word.begin(), word.end(), is_same_letter) !=
            name.end()) {
            return kind;
        }
    }
    return kind_by_color(material.color);
}

}  // namespace
}  // namespace formats

GroundLook ground_look_of(const Material& material) {
    return formats::ground_looks[static_cast<std::size_t>(formats::ground_kind_of(material))];
}

}  // namespace karst
