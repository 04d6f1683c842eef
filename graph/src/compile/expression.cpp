#include "graph/src/compile/expression.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "core/src/fail.hpp"
#include "graph/src/tape/scalar_math.hpp"
#include "karst/graph/graph.hpp"
#include "karst/graph/node_library.hpp"

namespace karst::graph {
namespace {

using Function = Expression::Function;
using Arguments = const Scalar*;

constexpr std::array<Function, 17> functions{{
    {"abs", 1, [](Arguments a) { return abs(a[0]); }},
    {"atan2", 2, [](Arguments a) { return atan2(a[0], a[1]); }},
    {"clamp", 3, [](Arguments a) { return clamp(a[0], a[1], a[2]); }},
    {"cos", 1, [](Arguments a) { return cos(a[0]); }},
    {"floor", 1, [](Arguments a) { return floor(a[0]); }},
    {"fract", 1, [](Arguments a) { return fract(a[0]); }},
    {"lerp", 3, [](Arguments a) { return mix(a[0], a[1], a[2]); }},
    {"max", 2, [](Arguments a) { return max(a[0], a[1]); }},
    {"min", 2, [](Arguments a) { return min(a[0], a[1]); }},
    {"mix", 3, [](Arguments a) { return mix(a[0], a[1], a[2]); }},
    {"pow", 2, [](Arguments a) { return pow(a[0], a[1]); }},
    {"round", 1, [](Arguments a) { return round(a[0]); }},
    {"sin", 1, [](Arguments a) { return sin(a[0]); }},
    {"smoothstep", 3, [](Arguments a) { return smoothstep(a[0], a[1], a[2]); }},
    {"sqrt", 1, [](Arguments a) { return sqrt(a[0]); }},
    {"stepify", 2, [](Arguments a) { return stepify(a[0], a[1]); }},
    {"wrap", 2, [](Arguments a) { return wrap(a[0], a[1]); }},
}};

constexpr Function addition{"+", 2, [](Arguments a) { return a[0] + a[1]; }};
constexpr Function subtraction{"-", 2, [](Arguments a) { return a[0] - a[1]; }};
constexpr Function multiplication{"*", 2, [](Arguments a) { return a[0] * a[1]; }};
constexpr Function division{"/", 2, [](Arguments a) { return a[0] / a[1]; }};
constexpr Function exponentiation{"^", 2, [](Arguments a) { return pow(a[0], a[1]); }};
constexpr Function negative{"-", 1, [](Arguments a) { return -a[0]; }};

bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

/// Every byte of a character outside ASCII counts, so names may have accents.
bool is_name_letter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '_' ||
           is_digit(letter) || static_cast<unsigned char>(letter) >= 0x80;
}

}  // namespace

class Expression::Parser {
public:
    explicit Parser(std::string_view text) : text_(text) {}

    Result<Expression> parse() {
        KARST_TRY(parse_sum());
        if (next() == ')') {
            return fail_at(at_, "this \")\" closes nothing; remove it");
        }
        if (at_ < text_.size()) {
            return unexpected("an operator");
        }
        return std::move(expression_);
    }

private:
    /// The next character after any spaces, or 0 at the end.
    char next() {
        at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
        return at_ < text_.size() ? text_[at_] : '\0';
    }

    bool accept(char wanted) {
        const bool found = next() == wanted;
        at_ += found ? 1 : 0;
        return found;
    }

    template <class... Parts>
    tl::unexpected<Error> fail_at(std::size_t offset, const Parts&... parts) const {
        const auto characters = std::count_if(text_.begin(), text_.begin() + offset, [](char byte) {
            return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80U;
        });
        return fail("column ", characters + 1, ": ", parts...);
    }

    tl::unexpected<Error> unexpected(std::string_view wanted) {
        next();
        const std::string found = at_ < text_.size() ? quote(text_.substr(at_)) : "the end";
        return fail_at(at_, "found ", found, "; write ", wanted, " here");
    }

    /// Operands joined by either of two operators.
    Result<> parse_chain(Result<> (Parser::*parse_operand)(), const Function& first,
                         const Function& second) {
        KARST_TRY((this->*parse_operand)());
        while (next() == first.name[0] || next() == second.name[0]) {
            const Function& joiner = text_[at_++] == first.name[0] ? first : second;
            KARST_TRY((this->*parse_operand)());
            expression_.terms_.emplace_back(&joiner);
        }
        return {};
    }

    Result<> parse_signed(Result<> (Parser::*parse_operand)()) {
        bool negated = false;
        while (next() == '-' || next() == '+') {
            negated = negated != (text_[at_++] == '-');
        }
        KARST_TRY((this->*parse_operand)());
        if (negated) {
            expression_.terms_.emplace_back(&negative);
        }
        return {};
    }

    Result<> parse_sum() { return parse_chain(&Parser::parse_product, addition, subtraction); }
    Result<> parse_product() {
        return parse_chain(&Parser::parse_factor, multiplication, division);
    }
    Result<> parse_factor() { return parse_signed(&Parser::parse_power); }
    Result<> parse_power() {
        return parse_chain(&Parser::parse_exponent, exponentiation, exponentiation);
    }
    Result<> parse_exponent() { return parse_signed(&Parser::parse_atom); }

    Result<> parse_atom() {
        const char first = next();
        if (first == '(') {
            KARST_ASSIGN(const std::size_t count, parse_brackets());
            return count == 1 ? Result<>{}
                              : fail_at(at_ - 1, "only a function takes a list; remove the commas");
        }
        if (is_digit(first) || first == '.') {
            return parse_literal();
        }
        return is_name_letter(first) ? parse_name() : unexpected("a number, a name or \"(\"");
    }

    /// Returns how many expressions there are between the brackets.
    Result<std::size_t> parse_brackets() {
        if (++depth_ > max_graph_nesting) {
            return fail_at(at_, "brackets nest more than ", max_graph_nesting,
                           " deep; split the formula over several nodes");
        }
        accept('(');
        std::size_t count = 0;
        do {
            KARST_TRY(parse_sum());
            ++count;
        } while (accept(','));
        if (!accept(')')) {
            return unexpected("an operator or \")\"");
        }
        --depth_;
        return count;
    }

    /// A name or a number: letters, digits and dots, and the sign of an exponent.
    std::string_view take_word() {
        const std::size_t start = at_;
        const bool numeric = is_digit(text_[at_]) || text_[at_] == '.';
        for (; at_ < text_.size(); ++at_) {
            const char letter = text_[at_];
            const bool exponent_sign = numeric && (letter == '-' || letter == '+') &&
                                       (text_[at_ - 1] == 'e' || text_[at_ - 1] == 'E');
            if (!is_name_letter(letter) && letter != '.' && !exponent_sign) {
                break;
            }
        }
        return text_.substr(start, at_ - start);
    }

    Result<> parse_literal() {
        const std::size_t start = at_;
        const std::string_view word = take_word();
        const std::optional<double> number = parse_number(word);
        if (!number || *number > static_cast<double>(std::numeric_limits<float>::max())) {
            return fail_at(start, quote(word), " is not a number within 3e38; write one such as ",
                           "2.5, and \"*\" to multiply");
        }
        expression_.terms_.emplace_back(*number);
        return {};
    }

    Result<> parse_name() {
        const std::size_t start = at_;
        const std::string_view name = take_word();
        if (next() != '(') {
            const auto [entry, is_new] = variables_.try_emplace(name, variables_.size());
            if (is_new) {
                expression_.variables_.emplace_back(name);
            }
            expression_.terms_.emplace_back(entry->second);
            return {};
        }
        const auto* const function =
            std::find_if(functions.begin(), functions.end(),
                         [&](const Function& known) { return same_name(known.name, name); });
        if (function == functions.end()) {
            return fail_at(start, "unknown function ", quote(name), "; ",
                           suggest(name, names_of(functions)));
        }
        KARST_ASSIGN(const std::size_t count, parse_brackets());
        if (count != function->arguments) {
            return fail_at(start, function->name, " has ", count, " arguments; give it ",
                           function->arguments);
        }
        expression_.terms_.emplace_back(function);
        return {};
    }

    std::string_view text_;
    std::size_t at_ = 0;
    std::size_t depth_ = 0;
    std::unordered_map<std::string_view, std::size_t> variables_;
    Expression expression_;
};

Result<Expression> Expression::parse(std::string_view text) {
    return Parser(text).parse();
}

Scalar Expression::lower(std::span<const Scalar> values, Precision precision) const {
    std::vector<Scalar> stack;
    for (const auto& term : terms_) {
        if (const auto* const number = std::get_if<double>(&term)) {
            stack.push_back(literal(*number, precision));
        } else if (const auto* const variable = std::get_if<std::size_t>(&term)) {
            stack.push_back(values[*variable]);
        } else {
            const Function& function = *std::get<const Function*>(term);
            const std::size_t first = stack.size() - function.arguments;
            stack[first] = function.call(&stack[first]);
            stack.resize(first + 1);
        }
    }
    return stack.back();
}

}  // namespace karst::graph

std::vector<std::string_view> karst::expression_functions() {
    return names_of(graph::functions);
}
