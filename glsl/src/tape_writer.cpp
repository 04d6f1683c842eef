// A tape is in single assignment form, so each instruction becomes one variable, in the same order.
// Constants, inputs and the parts of a warp need none: they are written where they are read.
#include "glsl/src/tape_writer.hpp"

#include <cmath>
#include <limits>

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "glsl/src/noise_functions.hpp"
#include "glsl/src/text.hpp"

namespace karst::glsl {
namespace {

using graph::Instruction;
using graph::Op;
using graph::ValueId;

/// With A, B and C for the operands. It is empty for an operation that is more than a formula.
std::string_view formula_of(Op op) {
    // clang-format off
    switch (op) {
        case Op::add: return "A + B";
        case Op::subtract: return "A - B";
        case Op::multiply: return "A * B";
        case Op::divide: return "karst_graph_divide(A, B)";
        case Op::square: return "A * A";
        case Op::sqrt: return "karst_graph_sqrt(A)";
        case Op::abs: return "abs(A)";
        case Op::floor: return "floor(A)";
        case Op::wrap: return "karst_graph_wrap(A, B)";
        case Op::hermite: return "karst_graph_hermite(A)";
        case Op::tame: return "karst_graph_tame(A)";
        case Op::less: return "float(A < B)";
        case Op::equal: return "float(A == B)";
        case Op::remainder: return "karst_graph_remainder(A, B)";
        case Op::bit_and: return "float(karst_graph_to_bits(A) & karst_graph_to_bits(B))";
        case Op::bit_or: return "float(karst_graph_to_bits(A) | karst_graph_to_bits(B))";
        case Op::bit_xor: return "float(karst_graph_to_bits(A) ^ karst_graph_to_bits(B))";
        case Op::shift: return "karst_graph_shift(A, B)";
        case Op::hash: return "karst_graph_hash(A, B)";
        case Op::min: return "karst_graph_min(A, B)";
        case Op::max: return "karst_graph_max(A, B)";
        case Op::smooth_min: return "karst_graph_smooth_min(A, B, C)";
        case Op::mix: return "karst_graph_mix(A, B, C)";
        case Op::select: return "A == 0.0 ? C : B";
        case Op::sin: return "sin(karst_graph_within_turn(A))";
        case Op::cos: return "cos(karst_graph_within_turn(A))";
        case Op::atan2: return "karst_graph_atan2(A, B)";
        case Op::pow: return "karst_graph_pow(A, B)";
        default: return "";
    }
    // clang-format on
}

tl::unexpected<Error> refusal() {
    return fail("a shader cannot run this node; bypass it, or keep this graph on the CPU");
}

std::string vector_literal(const Vec3& vector) {
    return concat("vec3(", literal(vector.x), ", ", literal(vector.y), ", ", literal(vector.z),
                  ')');
}

/// A level is the first few octaves, and its gain is their share of all the amplitudes.
template <std::size_t Axes>
std::vector<int> octaves_by_lod(const graph::LodNoise<Axes>& noise, const noise::NoisePlan& plan) {
    std::vector<int> counts;
    for (const std::size_t level : noise.level_at) {
        float missing = noise.levels[level].gain;
        int count = 0;
        for (const noise::Octave& octave : plan.octaves) {
            if (level > 0 && count > 0 && missing <= std::abs(octave.amplitude) / 2) {
                break;
            }
            missing -= std::abs(octave.amplitude);
            ++count;
        }
        counts.push_back(count);
    }
    return counts;
}

class TapeWriter {
public:
    TapeWriter(const LoweredGraph& graph, const std::map<std::string, std::string>& uniforms)
        : graph_(graph), uniforms_(uniforms) {}

    Result<WrittenTape> write() {
        for (ValueId id = 0; id < graph_.tape.size(); ++id) {
            const Instruction& instruction = graph_.tape[id];
            if (instruction.op == Op::constant || instruction.op == Op::input ||
                instruction.op == Op::part) {
                continue;
            }
            const std::string& place = graph_.places.at(instruction.origin);
            KARST_ASSIGN(const std::string expression, within(place, expression_of(instruction)));
            const std::size_t parts = instruction.parts;
            const std::string type = parts > 0 ? concat("vec", parts) : "float";
            written_.statements.push_back({concat(type, " v", id, " = ", expression, ';'), place});
        }
        for (const ValueId output : graph_.outputs) {
            written_.results.push_back(value(output));
        }
        return std::move(written_);
    }

private:
    [[nodiscard]] std::string value(ValueId id) const {
        constexpr std::string_view axes = "xyz";
        const Instruction& instruction = graph_.tape[id];
        switch (instruction.op) {
            case Op::constant:
                return literal(static_cast<float>(instruction.constant));
            case Op::input:
                KARST_ASSERT(id < axes.size());  // Only a brush or a modifier is given a distance.
                return concat("position.", axes[id]);
            case Op::part:
                KARST_ASSERT(id - instruction.in[0] <= axes.size());
                return concat('v', instruction.in[0], '.', axes[id - instruction.in[0] - 1]);
            default:
                return concat('v', id);
        }
    }

    /// The operands as one vector.
    [[nodiscard]] std::string point_of(const Instruction& instruction) const {
        std::string list;
        for (const ValueId operand : instruction.operands()) {
            list += (list.empty() ? "" : ", ") + value(operand);
        }
        return concat("vec", instruction.operands().size(), '(', list, ')');
    }

    Result<std::string> expression_of(const Instruction& instruction) {
        switch (instruction.op) {
            case Op::inside:
                return inside(instruction);
            case Op::noise2:
            case Op::noise3:
            case Op::lod_noise2:
            case Op::lod_noise3:
                return noise(instruction);
            case Op::warp2:
            case Op::warp3:
                return warp(instruction);
            case Op::spot2:
            case Op::spot3:
                return spot(instruction);
            case Op::curve:
                return curve(instruction);
            case Op::image:
                return image(instruction);
            case Op::native:
                return uniform(std::get<graph::Native>(instruction.resource->data));
            default:
                return formula(instruction);
        }
    }

    [[nodiscard]] Result<std::string> formula(const Instruction& instruction) const {
        std::string code;
        for (const char c : formula_of(instruction.op)) {
            code += c >= 'A' && c <= 'C' ? value(instruction.in[c - 'A']) : std::string(1, c);
        }
        if (code.empty()) {
            return refusal();
        }
        return code;
    }

    [[nodiscard]] Result<std::string> uniform(const graph::Native& native) const {
        if (native.uniform.empty()) {
            return refusal();
        }
        return native.uniform == graph::lod_uniform ? "karst_graph_lod"
                                                    : uniforms_.at(native.uniform);
    }

    [[nodiscard]] std::string inside(const Instruction& instruction) const {
        const Box& box = std::get<Box>(instruction.resource->data);
        return concat("karst_graph_inside(", point_of(instruction), ", ",
                      vector_literal(Vec3(box.min)), ", ", vector_literal(Vec3(box.max)), ')');
    }

    /// Calls the function of the instruction's resource, which `define` writes the first time.
    template <class Define>
    std::string call(const Instruction& instruction, std::string_view kind, const Define& define) {
        const auto [entry, is_new] = functions_.try_emplace(
            instruction.resource, concat("karst_graph_", kind, '_', functions_.size()));
        if (is_new) {
            written_.functions += '\n' + define(entry->second);
        }
        return concat(entry->second, '(', point_of(instruction), ')');
    }

    Result<std::string> noise(const Instruction& instruction) {
        const auto settings = graph_.recipes.noises.find(instruction.resource);
        if (settings == graph_.recipes.noises.end()) {
            return refusal();
        }
        const std::size_t axes = instruction.operands().size();
        KARST_ASSIGN(const noise::NoisePlan plan, noise::plan_noise(settings->second, axes));
        std::vector<int> by_lod;
        if (instruction.op == Op::lod_noise2) {
            by_lod = octaves_by_lod(std::get<graph::LodNoise<2>>(instruction.resource->data), plan);
        } else if (instruction.op == Op::lod_noise3) {
            by_lod = octaves_by_lod(std::get<graph::LodNoise<3>>(instruction.resource->data), plan);
        }
        return call(instruction, "noise", [&](const std::string& name) {
            return noise_function(name, plan, axes, by_lod, written_.library);
        });
    }

    Result<std::string> warp(const Instruction& instruction) {
        const auto settings = graph_.recipes.warps.find(instruction.resource);
        if (settings == graph_.recipes.warps.end()) {
            return refusal();
        }
        const std::size_t axes = instruction.operands().size();
        KARST_ASSIGN(const noise::WarpPlan plan, noise::plan_warp(settings->second, axes));
        return call(instruction, "warp", [&](const std::string& name) {
            return warp_function(name, plan, settings->second, axes, written_.library);
        });
    }

    std::string spot(const Instruction& instruction) {
        const auto& grid = std::get<graph::SpotGrid>(instruction.resource->data);
        written_.library.use(Part::spots);
        return concat("karst_graph_spot(", point_of(instruction), ", ",
                      literal(static_cast<std::uint32_t>(grid.seed)), ", ", literal(grid.cell_size),
                      ", ", literal(grid.jitter), ')');
    }

    /// Where its pixels start in the table.
    Result<std::size_t> store(const Image& pixels) {
        written_.library.use(Part::lookups);
        const std::size_t start = written_.library.add_to_table(pixels.pixels());
        if (written_.library.table().size() > std::size_t{std::numeric_limits<int>::max()} / 2) {
            return fail("a shader cannot reach this many pixels; use smaller images");
        }
        return start;
    }

    Result<std::string> curve(const Instruction& instruction) {
        const auto& table = std::get<graph::CurveTable>(instruction.resource->data);
        KARST_ASSIGN(const std::size_t start, store(table.samples));
        return concat("karst_graph_curve(", value(instruction.in[0]), ", ", start, ", ",
                      table.samples.width(), ", ", literal(table.domain.min), ", ",
                      literal(table.domain.max), ')');
    }

    Result<std::string> image(const Instruction& instruction) {
        // In the order of ImageFilter.
        constexpr std::array<std::string_view, 3> filters{"nearest", "bilinear", "smooth"};
        const auto& sampler = std::get<graph::ImageSampler>(instruction.resource->data);
        KARST_ASSIGN(const std::size_t start, store(*sampler.image));
        return concat("karst_graph_image_", filters[static_cast<std::size_t>(sampler.filter)],
                      "(karst_graph_Image(", start, ", ivec2(", sampler.image->width(), ", ",
                      sampler.image->height(), "), ",
                      sampler.edge == graph::ImageEdge::repeat ? "true" : "false", "), ",
                      point_of(instruction), ')');
    }

    const LoweredGraph& graph_;
    const std::map<std::string, std::string>& uniforms_;
    std::map<const graph::Resource*, std::string> functions_;
    WrittenTape written_;
};

}  // namespace

Result<WrittenTape> write_tape(const LoweredGraph& graph,
                               const std::map<std::string, std::string>& uniforms) {
    return TapeWriter(graph, uniforms).write();
}

}  // namespace karst::glsl
