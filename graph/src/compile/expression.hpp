// The formulas of Expression nodes.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "graph/src/tape/tape_builder.hpp"
#include "karst/core/coordinates.hpp"
#include "karst/core/result.hpp"

namespace karst::graph {

/// From loosest to tightest: `+ -`, `* /`, unary minus, `^`. All group to the left; for `^` that
/// is godot_voxel's rule.
class Expression {
public:
    struct Function {
        std::string_view name;
        std::size_t arguments = 0;
        Scalar (*call)(const Scalar* arguments) = nullptr;
    };

    /// Errors give the column.
    [[nodiscard]] static Result<Expression> parse(std::string_view text);

    /// In order of first use.
    [[nodiscard]] std::span<const std::string> variables() const { return variables_; }

    /// Takes a value for each variable.
    [[nodiscard]] Scalar lower(std::span<const Scalar> values, Precision precision) const;

private:
    class Parser;

    /// In postfix order: a number, the index of a variable, or a call.
    std::vector<std::variant<double, std::size_t, const Function*>> terms_;
    std::vector<std::string> variables_;
};

}  // namespace karst::graph
