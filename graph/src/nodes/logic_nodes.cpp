// Comparisons, booleans, choices and whole numbers. True is 1, and whatever is not 0 counts as
// true.
#include "graph/src/nodes/node_context.hpp"

namespace karst::graph {
namespace {

Scalar truth(Scalar x) {
    return select(x, 1, 0);
}

Scalar both(Scalar a, Scalar b) {
    return select(a, truth(b), 0);
}

Scalar either(Scalar a, Scalar b) {
    return select(a, 1, truth(b));
}

/// A constant condition never asks for the other side, so it can choose between anything.
Value lower_branch(NodeContext& node) {
    const Scalar condition = node("condition");
    if (condition.is_pending() || condition.is_constant()) {
        return condition.is_pending() ? Value(condition)
                                      : node.value(condition.is(0) ? "if_false" : "if_true");
    }
    std::array values{node.value("if_true"), node.value("if_false")};
    node.unify(std::array<std::string_view, 2>{"if_true", "if_false"}, values);
    return select(condition, values[0], values[1]);
}

void add_comparisons(NodeRegistry& registry) {
    registry.add_formula("Less", "`a < b`.", [](Scalar a, Scalar b) { return less(a, b); });
    registry.add_formula("Greater", "`a > b`.", [](Scalar a, Scalar b) { return less(b, a); });
    registry.add_formula("LessEqual", "`a <= b`.",
                         [](Scalar a, Scalar b) { return less(a, b) + equal(a, b); });
    registry.add_formula("GreaterEqual", "`a >= b`.",
                         [](Scalar a, Scalar b) { return less(b, a) + equal(a, b); });
    registry.add_formula("Equal", "`a == b`.", [](Scalar a, Scalar b) { return equal(a, b); });
    registry.add_formula("NotEqual", "`a != b`.",
                         [](Scalar a, Scalar b) { return 1 - equal(a, b); });
    registry.add(
        "NearlyEqual", "Whether `a` and `b` are less than `tolerance` apart.",
        {number("a"), number("b"), number("tolerance", 0.0001)},
        [](NodeContext& n) -> Value { return less(abs(n("a") - n("b")), n("tolerance")); });
}

void add_booleans(NodeRegistry& registry) {
    registry.add_formula("Not", "1 where `x` is 0, else 0.",
                         [](Scalar x) { return select(x, 0, 1); });
    registry.add_formula("And", "1 where neither `a` nor `b` is 0.", both);
    registry.add_formula("Or", "1 where `a` or `b` is not 0.", either);
    registry.add_formula("Xor", "1 where just one of `a` and `b` is 0.",
                         [](Scalar a, Scalar b) { return abs(truth(a) - truth(b)); });
    registry.add_formula("Nand", "Not And.", [](Scalar a, Scalar b) { return 1 - both(a, b); });
    registry.add_formula("Nor", "Not Or.", [](Scalar a, Scalar b) { return 1 - either(a, b); });
    registry
        .add("Branch", "`if_true` where `condition` is not 0, else `if_false`.",
             {number("condition"), generic("if_true"), generic("if_false")}, lower_branch)
        .gives(PinType::any);
    registry
        .add("SelectByIndex",
             "The first of the inputs given where `index` is below 1, the second below 2, and so "
             "on.",
             {number("index"), generic("a"), generic("b"), generic("c"), generic("d")},
             [](NodeContext& n) { return select_by_index(n, n("index")); })
        .gives(PinType::any);
}

void add_integers(NodeRegistry& registry) {
    registry.start_group("Whole numbers");
    registry.add_formula("Truncate", "`x` rounded towards 0: a float as an integer.", truncate);
    registry.add_formula(
        "Modulo",
        "What is left of `a` after taking out whole `b`s, with the sign of `a`; 0 where `b` is 0.",
        [](Scalar a, Scalar b) {
            return apply(Op::remainder, {a, b});
        });
    registry.add_formula(
        "BitwiseAnd",
        "The bits that `a` and `b` both have. Whole numbers have 24 bits and a sign, or in double "
        "precision 32 bits.",
        [](Scalar a, Scalar b) {
            return apply(Op::bit_and, {a, b});
        });
    registry.add_formula("BitwiseOr", "The bits that either has.", [](Scalar a, Scalar b) {
        return apply(Op::bit_or, {a, b});
    });
    registry.add_formula("BitwiseXor", "The bits that just one has.", [](Scalar a, Scalar b) {
        return apply(Op::bit_xor, {a, b});
    });
    registry.add_formula("BitwiseNot", "The bits that `x` does not have.", [](Scalar x) {
        return apply(Op::bit_xor, {x, -1});
    });
    registry.add_formula("LeftShift", "The bits of `a`, moved up by `b`.", [](Scalar a, Scalar b) {
        return apply(Op::shift, {a, b});
    });
    registry.add_formula("RightShift", "The bits of `a`, moved down by `b`.",
                         [](Scalar a, Scalar b) {
                             return apply(Op::shift, {a, -b});
                         });
}

}  // namespace

Value select_by_index(NodeContext& node, Scalar index) {
    std::vector<std::string_view> pins;
    std::vector<Value> values;
    for (const std::string_view pin : {"a", "b", "c", "d"}) {
        if (pins.empty() || node.is_given(pin)) {
            pins.push_back(pin);
            values.push_back(node.value(pin));
        }
    }
    node.unify(pins, values);
    Value chosen = values.back();
    for (std::size_t i = values.size() - 1; i > 0; --i) {
        chosen = select(less(index, static_cast<float>(i)), values[i - 1], chosen);
    }
    return chosen;
}

void add_logic_nodes(NodeRegistry& registry) {
    registry.start_group("Logic");
    add_comparisons(registry);
    add_booleans(registry);
    add_integers(registry);
}

}  // namespace karst::graph
