#include "support/formula.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <stdexcept>
#include <tuple>

#include "support/expression.hpp"
#include "support/text.hpp"

namespace sphi::support {

/// One operation on the results of earlier steps. A variable's index is its first argument.
struct FormulaStep {
  Operation operation = Operation::number;
  std::array<std::size_t, 3> arguments{};
  double value = 0;
};

namespace {

constexpr std::size_t batch_size = 64;
constexpr double largest_power_as_product = 16;

/// `value`, unless a or b is not a number: no comparison may hide a fault from the caller.
double unless_nan(double a, double b, double value) { return std::isunordered(a, b) ? NAN : value; }
double truth(double a, double b, bool holds) { return unless_nan(a, b, holds ? 1 : 0); }

double floored_mod(double a, double b) {
  const double rest = std::fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

/// result[k] = operation(in[0][k], in[1][k], in[2][k]).
void apply_operation(Operation operation, const std::array<const double*, 3>& in,
                     std::span<double> result) {
  const auto unary = [&](auto f) {
    std::transform(in[0], in[0] + result.size(), result.data(), f);
  };
  const auto binary = [&](auto f) {
    std::transform(in[0], in[0] + result.size(), in[1], result.data(), f);
  };
  // clang-format off
  switch (operation) {
    case Operation::negate: return unary(std::negate{});
    case Operation::exp: return unary([](double a) { return std::exp(a); });
    case Operation::log: return unary([](double a) { return std::log(a); });
    case Operation::sqrt: return unary([](double a) { return std::sqrt(a); });
    case Operation::sin: return unary([](double a) { return std::sin(a); });
    case Operation::cos: return unary([](double a) { return std::cos(a); });
    case Operation::tan: return unary([](double a) { return std::tan(a); });
    case Operation::sinh: return unary([](double a) { return std::sinh(a); });
    case Operation::cosh: return unary([](double a) { return std::cosh(a); });
    case Operation::tanh: return unary([](double a) { return std::tanh(a); });
    case Operation::asin: return unary([](double a) { return std::asin(a); });
    case Operation::acos: return unary([](double a) { return std::acos(a); });
    case Operation::atan: return unary([](double a) { return std::atan(a); });
    case Operation::erf: return unary([](double a) { return std::erf(a); });
    case Operation::abs: return unary([](double a) { return std::abs(a); });
    case Operation::sign: return unary([](double a) { return truth(a, 0, a > 0) - truth(a, 0, a < 0); });
    case Operation::floor: return unary([](double a) { return std::floor(a); });
    case Operation::add: return binary(std::plus{});
    case Operation::subtract: return binary(std::minus{});
    case Operation::multiply: return binary(std::multiplies{});
    case Operation::divide: return binary(std::divides{});
    case Operation::power: return binary([](double a, double b) { return std::pow(a, b); });
    case Operation::atan2: return binary([](double a, double b) { return std::atan2(a, b); });
    case Operation::min: return binary([](double a, double b) { return unless_nan(a, b, std::min(a, b)); });
    case Operation::max: return binary([](double a, double b) { return unless_nan(a, b, std::max(a, b)); });
    case Operation::mod: return binary(floored_mod);
    case Operation::less: return binary([](double a, double b) { return truth(a, b, a < b); });
    case Operation::less_equal: return binary([](double a, double b) { return truth(a, b, a <= b); });
    case Operation::greater: return binary([](double a, double b) { return truth(a, b, a > b); });
    case Operation::greater_equal: return binary([](double a, double b) { return truth(a, b, a >= b); });
    // clang-format on
    case Operation::select:
      for (std::size_t k = 0; k < result.size(); ++k) {
        result[k] = unless_nan(in[0][k], 0, in[0][k] != 0 ? in[1][k] : in[2][k]);
      }
      return;
    case Operation::number:
    case Operation::name:
    case Operation::pi:
      throw std::logic_error("a formula's leaf is not an operation");
  }
}

/// Turns a syntax tree into steps. It folds constants, and equal subexpressions share a step.
class Compiler {
 public:
  Compiler(std::string_view text, std::size_t variables, const Constants& constants)
      : text_(text), variables_(variables), constants_(constants) {}

  const std::vector<FormulaStep>& steps() const { return steps_; }

  /// The step that holds the node's value.
  std::size_t compile(const Expression& node) {
    if (node.operation == Operation::pi) return constant(std::numbers::pi);
    if (node.operation == Operation::number) {
      const auto value = parse_double(node.text);
      if (!value) formula_error(text_, node.column, "the number is beyond the range of a double");
      return constant(*value);
    }
    if (node.operation == Operation::name) {
      return node.index < variables_ ? intern({Operation::name, {node.index, 0, 0}})
                                     : constant(constants_.at(node.text));
    }
    std::array<std::size_t, 3> arguments{};
    for (std::size_t k = 0; k < arguments.size(); ++k) {  // spare places repeat the first argument
      arguments[k] = k < node.arguments.size() ? compile(node.arguments[k]) : arguments[0];
    }
    return simplify(node.operation, arguments);
  }

 private:
  std::size_t simplify(Operation operation, const std::array<std::size_t, 3>& arguments) {
    const auto known = [&](std::size_t step) {
      return steps_[step].operation == Operation::number;
    };
    const auto [a, b, c] = arguments;
    if (known(a) && known(b) && known(c)) {
      double value = 0;
      apply_operation(operation, {&steps_[a].value, &steps_[b].value, &steps_[c].value},
                      {&value, 1});
      return constant(value);
    }
    if (operation == Operation::power && known(b)) {
      const double n = steps_[b].value;
      if (n == std::floor(n) && std::abs(n) <= largest_power_as_product) {
        return integer_power(a, static_cast<int>(n));
      }
    }
    return intern({operation, arguments});
  }

  std::size_t integer_power(std::size_t base, int n) {
    if (n == 0) return constant(1);
    if (n == 1) return base;
    if (n < 0) return intern({Operation::divide, {constant(1), integer_power(base, -n), base}});
    return intern(
        {Operation::multiply, {integer_power(base, n / 2), integer_power(base, n - n / 2), base}});
  }

  std::size_t constant(double value) { return intern({Operation::number, {}, value}); }

  std::size_t intern(const FormulaStep& step) {
    const auto [entry, is_new] = seen_.try_emplace(
        {step.operation, step.arguments, std::bit_cast<std::uint64_t>(step.value)}, steps_.size());
    if (is_new) steps_.push_back(step);
    return entry->second;
  }

  std::string_view text_;
  std::size_t variables_;
  const Constants& constants_;
  std::vector<FormulaStep> steps_;
  std::map<std::tuple<Operation, std::array<std::size_t, 3>, std::uint64_t>, std::size_t> seen_;
};

/// The steps that `result` needs, renumbered. It comes last.
std::vector<FormulaStep> needed_steps(const std::vector<FormulaStep>& steps, std::size_t result) {
  const auto is_leaf = [](const FormulaStep& step) {
    return step.operation == Operation::number || step.operation == Operation::name;
  };
  std::vector<bool> needed(result + 1);
  needed[result] = true;
  for (std::size_t s = result + 1; s-- > 0;) {
    if (!needed[s] || is_leaf(steps[s])) continue;
    for (const std::size_t argument : steps[s].arguments) needed[argument] = true;
  }
  std::vector<FormulaStep> kept;
  std::vector<std::size_t> new_index(result + 1);
  for (std::size_t s = 0; s <= result; ++s) {
    if (!needed[s]) continue;
    new_index[s] = kept.size();
    FormulaStep& step = kept.emplace_back(steps[s]);
    if (is_leaf(step)) continue;
    for (std::size_t& argument : step.arguments) argument = new_index[argument];
  }
  return kept;
}

}  // namespace

struct Formula::Program {
  std::size_t variables;
  std::vector<FormulaStep> steps;
};

Formula::Formula(std::string_view text, const std::vector<std::string>& variables,
                 const Constants& constants) {
  std::vector<std::string> names = variables;
  for (const auto& constant : constants) names.push_back(constant.first);
  Compiler compiler(text, variables.size(), constants);
  const std::size_t result = compiler.compile(parse_expression(text, names));
  program_ =
      std::make_shared<Program>(Program{variables.size(), needed_steps(compiler.steps(), result)});
}

bool Formula::uses(std::size_t variable) const {
  return std::any_of(program_->steps.begin(), program_->steps.end(), [&](const FormulaStep& step) {
    return step.operation == Operation::name && step.arguments[0] == variable;
  });
}

double Formula::operator()(std::span<const double> point) const {
  double value = 0;
  evaluate(point, {&value, 1});
  return value;
}

void Formula::evaluate(std::span<const double> points, std::span<double> values) const {
  const std::vector<FormulaStep>& steps = program_->steps;
  const std::size_t variables = program_->variables;
  if (points.size() != values.size() * variables) {
    throw std::invalid_argument("a formula needs one number for each variable at each point");
  }
  const std::size_t width = std::min(batch_size, values.size());
  thread_local std::vector<double> workspace;
  if (workspace.size() < steps.size() * width) workspace.resize(steps.size() * width);
  const auto row = [width, rows = workspace.data()](std::size_t s) { return rows + s * width; };

  for (std::size_t first = 0; first < values.size(); first += width) {
    const std::size_t count = std::min(width, values.size() - first);
    for (std::size_t s = 0; s < steps.size(); ++s) {
      const auto [a, b, c] = steps[s].arguments;
      if (steps[s].operation == Operation::number) {
        if (first == 0) std::fill_n(row(s), count, steps[s].value);
      } else if (steps[s].operation == Operation::name) {
        for (std::size_t k = 0; k < count; ++k) row(s)[k] = points[(first + k) * variables + a];
      } else {
        apply_operation(steps[s].operation, {row(a), row(b), row(c)}, {row(s), count});
      }
    }
    std::copy_n(row(steps.size() - 1), count, &values[first]);
  }
}

}  // namespace sphi::support
