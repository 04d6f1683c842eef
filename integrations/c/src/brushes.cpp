#include "integrations/c/src/brushes.hpp"

#include "integrations/c/src/calls.hpp"

namespace karst::capi {
namespace {

static_assert(KARST_BRUSH_GROW == static_cast<int>(BrushMode::grow));
static_assert(KARST_BRUSH_PAINT == static_cast<int>(ModifierMode::paint));

Result<Shape> to_path_shape(const karst_brush& given) {
    if (given.points == nullptr) {
        return fail("the brush is a path with no points; set `points` and `point_count`");
    }
    Path path;
    for (std::size_t i = 0; i < given.point_count; ++i) {
        const double* const point = given.points + 4 * i;
        path.points.push_back({to_vector(point), point[3]});
    }
    return path;
}

Result<Shape> to_shape(const karst_brush& given) {
    switch (given.shape) {
        case KARST_SPHERE:
            return Sphere{to_vector(given.from), given.radius};
        case KARST_BOX:
            return Box{to_vector(given.from), to_vector(given.to)};
        case KARST_CAPSULE:
            return Capsule{to_vector(given.from), to_vector(given.to), given.radius};
        case KARST_PATH:
            return to_path_shape(given);
        default:
            return fail("the brush's shape is ", given.shape, "; use a karst_shape_kind");
    }
}

template <class Index>
Result<std::optional<Index>> to_index(std::int32_t given, std::string_view name) {
    constexpr int highest = std::numeric_limits<Index>::max();
    if (given > highest) {
        return fail("the brush's ", name, " is ", given, "; use 0 to ", highest,
                    ", or -1 for none");
    }
    return given < 0 ? std::nullopt : std::optional(static_cast<Index>(given));
}

}  // namespace

Result<Brush> to_brush(const karst_brush& given) {
    if (given.mode < KARST_BRUSH_ADD || given.mode > KARST_BRUSH_GROW) {
        return fail("the brush's mode is ", given.mode, "; use a karst_brush_mode");
    }
    Brush brush{.mode = static_cast<BrushMode>(given.mode),
                .transform = {to_vector(given.origin),
                              {to_vector(given.basis), to_vector(given.basis + 3),
                               to_vector(given.basis + 6)}},
                .strength = given.strength,
                .smoothness = given.smoothness,
                .normal = to_vector(given.normal),
                .amount = given.amount};
    KARST_ASSIGN(brush.shape, to_shape(given));
    KARST_ASSIGN(brush.material, to_index<std::uint8_t>(given.material, "material"));
    KARST_ASSIGN(brush.type, to_index<std::uint16_t>(given.type, "type"));
    if (!(given.falloff < 0)) {
        brush.falloff = given.falloff;
    }
    if (given.has_color != 0) {
        brush.color = {given.color[0], given.color[1], given.color[2], given.color[3]};
    }
    return brush;
}

Result<Modifier> to_modifier(const karst_brush& given) {
    KARST_ASSIGN(Brush brush, to_brush(given));
    if (given.mode > KARST_BRUSH_PAINT || brush.strength != 1 || brush.falloff || brush.color) {
        return fail("a modifier only adds, removes, replaces or paints, and has no strength, ",
                    "falloff or colour; leave those as karst_default_brush() has them");
    }
    return Modifier{std::move(brush.shape), static_cast<ModifierMode>(given.mode),
                    brush.transform,        brush.smoothness,
                    brush.material,         brush.type};
}

}  // namespace karst::capi

karst_brush karst_default_brush() {
    return {.radius = 1,
            .basis = {1, 0, 0, 0, 1, 0, 0, 0, 1},
            .strength = 1,
            .falloff = -1,
            .amount = 1,
            .normal = {0, 1, 0},
            .material = -1,
            .type = -1,
            .color = {255, 255, 255, 255}};
}
