#include "designer/server/picture_packets.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <map>

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "designer/server/edit_json.hpp"
#include "formats/src/blocks/tile_worlds.hpp"

namespace karst::designer {
namespace {

/// Samples `step` apart round a centre, in rows from the top.
struct Grid {
    Vec3d center{0};
    double step = 1;
    glm::ivec2 size{1};

    [[nodiscard]] std::size_t count() const { return static_cast<std::size_t>(size.x) * size.y; }

    /// The plane is "xz" for a map, with north at the top, or "xy" or "zy" for a side view.
    [[nodiscard]] std::vector<Vec3d> points(std::string_view plane) const {
        const Vec3d right = plane == "zy" ? Vec3d(0, 0, step) : Vec3d(step, 0, 0);
        const Vec3d down = plane == "xz" ? Vec3d(0, 0, step) : Vec3d(0, -step, 0);
        const glm::dvec2 middle(size / 2);
        std::vector<Vec3d> all;
        all.reserve(count());
        for (int row = 0; row < size.y; ++row) {
            for (int column = 0; column < size.x; ++column) {
                all.emplace_back(center + right * (column - middle.x) + down * (row - middle.y));
            }
        }
        return all;
    }
};

Result<Grid> read_grid(const Json& request, Precision precision) {
    constexpr double widest = 1024;
    Grid grid;
    KARST_TRY(request.require("center", grid.center));
    KARST_TRY(request.require("step", grid.step));
    KARST_ASSIGN(const glm::dvec2 size, read_pair(request, "size"));
    if (size != glm::clamp(size, 1.0, widest) || !(grid.step > 0) ||
        !is_in_world({grid.center, grid.center}, precision)) {
        return fail("a grid has 1 to ", widest,
                    " samples a side, a step above 0, and its centre in the world");
    }
    grid.size = size;
    return grid;
}

}  // namespace

Result<std::string> answer_slices(const Preview& preview, const Json& request) {
    constexpr std::size_t most_samples = 1 << 22;
    KARST_ASSIGN(const Grid grid, read_grid(request, preview.precision()));
    KARST_ASSIGN(const std::vector<PinName> pins, read_pins(request, "pins"));
    std::string wanted_plane;
    bool is_in_cells = false;
    KARST_TRY(request.require("plane", wanted_plane));
    KARST_TRY(request.read("isInCells", is_in_cells));
    if (pins.size() * grid.count() > most_samples) {
        return fail("that is more than ", most_samples, " samples; ask for fewer pins at once");
    }
    // Only a pass is looked at by LOD, since its cost is that of all the cells in between.
    const int lod = is_in_cells ? std::clamp(std::ilogb(grid.step), 0, max_lod_count - 1) : 0;

    Packet packet;
    JsonArray slices(pins.size());
    for (const std::string_view plane : {"xz", "xy", "zy"}) {
        std::vector<PinName> chosen;
        std::vector<std::size_t> places;
        for (std::size_t i = 0; i < pins.size(); ++i) {
            const std::optional<PinShape> shape = preview.shape_of(pins[i]);
            const std::string_view best = shape && shape->varies_with_height ? "xy" : "xz";
            if (shape && plane == (wanted_plane == "auto" ? best : wanted_plane)) {
                chosen.push_back(pins[i]);
                places.push_back(i);
            }
        }
        if (chosen.empty()) {
            continue;
        }
        KARST_ASSIGN(const auto values, preview.sample_doubles(chosen, grid.points(plane), lod));
        for (std::size_t i = 0; i < chosen.size(); ++i) {
            slices[places[i]] = {JsonObject{{"plane", {std::string(plane)}},
                                            {"parts", number(values[i].size() / grid.count())},
                                            {"values", packet.add(values[i])}}};
        }
    }
    return packet.finish({{"slices", {std::move(slices)}}});
}

Result<std::string> answer_report(const Preview& preview, const Json& request) {
    Box box;
    KARST_TRY(request.require("min", box.min));
    KARST_TRY(request.require("max", box.max));
    KARST_ASSIGN(const std::vector<NodeReport> reports, preview.report(box));
    const auto describe_report = [](const NodeReport& report) {
        constexpr std::array states{"computed", "skipped", "constant", "unused"};
        const auto describe_range = [](const std::optional<Interval>& range) {
            return range ? describe(*range) : Json();
        };
        return JsonObject{{"node", {report.node}},
                          {"state", {states[static_cast<std::size_t>(report.state)]}},
                          {"ranges", list_of(report.ranges, describe_range)},
                          {"nanoseconds", number(report.time.count())}};
    };
    return Packet().finish({{"reports", list_of(reports, describe_report)}});
}

Result<std::string> answer_tiles(const DraftWorld& world, const Json& request) {
    KARST_ASSIGN(const Grid grid, read_grid(request, Precision::floats));
    if (!world.tiles || grid.step != 1) {
        return fail("only a world of tiles has them, and only at a step of 1; ask for a slice");
    }
    const glm::ivec2 top_left = glm::ivec2(glm::floor(grid.center)) + grid.size / glm::ivec2(-2, 2);
    KARST_ASSIGN(const std::vector<std::int32_t> tiles,
                 world.tiles->generate({top_left.x, top_left.y - grid.size.y + 1}, grid.size));
    std::vector<float> ids;
    std::vector<Color> colors;
    std::map<std::int32_t, Color> known;
    for (int row = grid.size.y - 1; row >= 0; --row) {
        for (const std::int32_t tile :
             std::span(tiles).subspan(static_cast<std::size_t>(row) * grid.size.x, grid.size.x)) {
            if (!known.contains(tile)) {
                known[tile] = to_srgb(formats::tile_color(tile, world.world));
            }
            ids.push_back(static_cast<float>(tile));
            colors.push_back(known[tile]);
        }
    }
    Packet packet;
    const JsonObject header{{"values", packet.add(ids)}, {"colors", packet.add(colors)}};
    return packet.finish(header);
}

std::string answer_image(const Image& image) {
    constexpr int widest = 256;
    const int stride = (std::max(image.width(), image.height()) + widest - 1) / widest;
    std::vector<float> values;
    for (int y = 0; y < image.height(); y += stride) {
        for (int x = 0; x < image.width(); x += stride) {
            values.push_back(image.pixels()[static_cast<std::size_t>(y) * image.width() + x]);
        }
    }
    Packet packet;
    const JsonObject header{{"width", number(image.width())},
                            {"height", number(image.height())},
                            {"columns", number((image.width() + stride - 1) / stride)},
                            {"values", packet.add(values)}};
    return packet.finish(header);
}

}  // namespace karst::designer
