#include <iomanip>
#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "graph/src/inspect/dot.hpp"
#include "slice.hpp"

namespace karst::cli {
namespace {

using graph::Inspection;

/// One chunk at the origin; for pictures, enough to see a landscape.
Result<Box> choose_box(const InspectOptions& options) {
    const bool draws = options.slice || options.clipped;
    const Box box{options.min.value_or(Vec3d(draws ? -256 : 0)),
                  options.max.value_or(Vec3d(draws ? 256 : 32))};
    for (int axis = 0; axis < 3; ++axis) {
        if (box.min[axis] > box.max[axis] ||
            std::max(-box.min[axis], box.max[axis]) > max_coordinate) {
            return fail("the box runs from ", box.min[axis], " to ", box.max[axis], " along ",
                        "xyz"[axis], "; keep --min below --max, and both within ", max_coordinate);
        }
    }
    return box;
}

template <class Rows, class Name>
int widest(const Rows& rows, const Name& name_of) {
    std::size_t width = 4;
    for (const auto& row : rows) {
        width = std::max(width, std::min<std::size_t>(name_of(row).size(), 48));
    }
    return static_cast<int>(width) + 1;
}

void print_ranges(const std::vector<graph::PinRange>& ranges) {
    const auto name_of = [](const graph::PinRange& pin) { return printable(pin.probe->label()); };
    const int width = widest(ranges, name_of);
    const auto print = [&](const auto& name, const auto& type, const auto& min, const auto& max,
                           std::string_view state) {
        std::cout << std::left << std::setw(width) << name << ' ' << std::setw(20) << type
                  << std::right << std::setw(13) << min << ' ' << std::setw(13) << max << "  "
                  << state << '\n';
    };
    print("node", "type", "min", "max", "state");
    for (const graph::PinRange& pin : ranges) {
        print(name_of(pin), pin.probe->type, pin.range.min, pin.range.max, to_string(pin.state));
    }
}

void print_times(const Inspection& inspection, const Box& box) {
    const std::vector<graph::NodeTime> times = inspection.profile(graph::blocks_over(box, 8));
    const auto name_of = [](const graph::NodeTime& time) { return printable(time.node); };
    const int width = widest(times, name_of);
    const auto print = [&](const auto& name, const auto& type, const auto& own, const auto& total) {
        std::cout << std::left << std::setw(width) << name << ' ' << std::setw(20) << type
                  << std::right << std::setw(12) << own << std::setw(12) << total << '\n';
    };
    using Microseconds = std::chrono::duration<double, std::micro>;
    std::cout << std::fixed << std::setprecision(1);
    print("node", "type", "own_us", "total_us");
    for (const graph::NodeTime& time : times) {
        print(name_of(time), time.type, Microseconds(time.own).count(),
              Microseconds(time.total).count());
    }
}

/// The greys that an SdfPreview node asks for.
std::optional<Interval> preview_range(const Inspection& inspection, const Graph& graph,
                                      std::string_view name) {
    const auto is_preview = [&](const graph::PinProbe& probe) {
        return probe.node == name && probe.type == "SdfPreview";
    };
    if (std::none_of(inspection.probes().begin(), inspection.probes().end(), is_preview)) {
        return std::nullopt;
    }
    Interval range{-1, 1};
    for (const Node& node : graph.nodes) {
        for (std::size_t i = 0; node.name == name && i < node.inputs.size(); ++i) {
            const auto* const number = std::get_if<double>(&node.inputs[i].argument.value);
            if (number != nullptr && same_name(node.inputs[i].pin, "min_value")) {
                range.min = static_cast<float>(*number);
            } else if (number != nullptr && same_name(node.inputs[i].pin, "max_value")) {
                range.max = static_cast<float>(*number);
            }
        }
    }
    return range;
}

Result<> draw(const InspectOptions& options, const Stage& stage, const Inspection& inspection,
              const Box& box) {
    if (options.output.empty()) {
        return fail("a picture needs a file; add -o FILE.png");
    }
    const Slice slice(box, options.plane);
    const auto save = [&](const Picture& picture, const std::string& summary) {
        return picture.save(options.output).map([&] {
            std::cout << formats::to_text(options.output) << ": " << summary << '\n';
        });
    };
    if (options.clipped) {
        const ClippedRegions regions = draw_clipped(slice, stage.generator());
        return save(regions.picture,
                    concat(static_cast<int>(100 * regions.clipped_share), "% is clipped"));
    }
    KARST_ASSIGN(const std::vector<float> values,
                 within(stage.world.graph.name, inspection.sample(*options.slice, slice.points())));
    const Interval range = finite_range(values);
    const std::optional<Interval> greys =
        preview_range(inspection, stage.world.graph, *options.slice);
    return save(draw_values(slice, values, greys),
                concat("values from ", range.min, " to ", range.max));
}

}  // namespace

Result<> run(const InspectOptions& options) {
    KARST_ASSIGN(const Box box, choose_box(options));
    KARST_ASSIGN(const Stage stage, Stage::open(options.world));
    KARST_TRY(stage.graph());
    KARST_ASSIGN(
        const Inspection inspection,
        Inspection::create(stage.world.graph, {options.world.parameters, options.world.evaluation,
                                               stage.world.environment}));
    if (options.slice || options.clipped) {
        return draw(options, stage, inspection, box);
    }
    if (!options.output.empty()) {
        return fail("-o is for the pictures of --slice and --clipped; redirect the output instead");
    }
    if (options.time) {
        print_times(inspection, box);
    } else if (options.tape) {
        std::cout << inspection.tape_text();
    } else if (options.dot) {
        KARST_ASSIGN(const std::string dot,
                     graph::to_dot(stage.world.graph, inspection.ranges(box)));
        std::cout << dot;
    } else {
        print_ranges(inspection.ranges(box));
    }
    return {};
}

}  // namespace karst::cli
