// The normal and curvature of a formula's surface, by automatic differentiation. Where the formula
// jumps, as `y < x` does, the surface is a level set of whatever decides the jump: here y − x.
#include "solver/shapes/formula.hpp"

#include <numbers>

#include "solver/shapes/algebra.hpp"
#include "support/text.hpp"

namespace sphi::solver {
namespace {

using support::Operation;
using FormulaTerm = FormulaRegion::Term;

FormulaTerm to_term(const support::Expression& node, const support::Constants& constants) {
  if (node.operation == Operation::pi) return {Operation::number, std::numbers::pi};
  if (node.operation == Operation::number) {
    return {Operation::number, support::parse_double(node.text).value_or(0)};
  }
  if (node.operation == Operation::name && node.index >= 3) {
    return {Operation::number, node.index == 3 ? 0 : constants.at(node.text)};
  }
  FormulaTerm term{node.operation, 0, node.index};
  for (const auto& argument : node.arguments)
    term.arguments.push_back(to_term(argument, constants));
  return term;
}

Jet unary_jet(Operation operation, const Jet& a) {
  const double v = a.value;
  const auto root_slope = [&] { return 1 / std::sqrt(1 - v * v); };
  // clang-format off
  switch (operation) {
    case Operation::negate: return -1 * a;
    case Operation::exp: return a.chain(std::exp(v), std::exp(v), std::exp(v));
    case Operation::log: return a.chain(std::log(v), 1 / v, -1 / (v * v));
    case Operation::sqrt: return a.chain(std::sqrt(v), 0.5 / std::sqrt(v), -0.25 / (v * std::sqrt(v)));
    case Operation::sin: return a.chain(std::sin(v), std::cos(v), -std::sin(v));
    case Operation::cos: return a.chain(std::cos(v), -std::sin(v), -std::cos(v));
    case Operation::tan: return unary_jet(Operation::sin, a) / unary_jet(Operation::cos, a);
    case Operation::sinh: return a.chain(std::sinh(v), std::cosh(v), std::sinh(v));
    case Operation::cosh: return a.chain(std::cosh(v), std::sinh(v), std::cosh(v));
    case Operation::tanh: { const double t = std::tanh(v); return a.chain(t, 1 - t * t, -2 * t * (1 - t * t)); }
    case Operation::asin: return a.chain(std::asin(v), root_slope(), v * std::pow(root_slope(), 3));
    case Operation::acos: return Jet{std::numbers::pi / 2} - unary_jet(Operation::asin, a);
    case Operation::atan: return a.chain(std::atan(v), 1 / (1 + v * v), -2 * v / std::pow(1 + v * v, 2));
    case Operation::erf: { const double s = 2 * std::numbers::inv_sqrtpi * std::exp(-v * v); return a.chain(std::erf(v), s, -2 * v * s); }
    case Operation::abs: return v < 0 ? -1 * a : a;
    case Operation::sign: return {v == 0 ? 0 : std::copysign(1.0, v)};
    default: return {std::floor(v)};
  }
  // clang-format on
}

Jet power_jet(const Jet& a, const Jet& b) {
  if (!b.is_constant()) return unary_jet(Operation::exp, b * unary_jet(Operation::log, a));
  const double n = b.value;
  if (n == 1) return a;
  if (n == 0) return {1};
  return a.chain(std::pow(a.value, n), n * std::pow(a.value, n - 1),
                 n * (n - 1) * std::pow(a.value, n - 2));
}

Jet angle_jet(const Jet& y, const Jet& x) {
  Jet angle = std::abs(x.value) > std::abs(y.value) ? unary_jet(Operation::atan, y / x)
                                                    : -1 * unary_jet(Operation::atan, x / y);
  angle.value = std::atan2(y.value, x.value);
  return angle;
}

Jet binary_jet(Operation operation, const Jet& a, const Jet& b) {
  // clang-format off
  switch (operation) {
    case Operation::add: return a + b;
    case Operation::subtract: return a - b;
    case Operation::multiply: return a * b;
    case Operation::divide: return a / b;
    case Operation::power: return power_jet(a, b);
    case Operation::atan2: return angle_jet(a, b);
    case Operation::min: return a.value < b.value ? a : b;
    case Operation::max: return a.value > b.value ? a : b;
    case Operation::mod: return a - std::floor(a.value / b.value) * b;
    case Operation::less: return {a.value < b.value ? 1.0 : 0.0};
    case Operation::less_equal: return {a.value <= b.value ? 1.0 : 0.0};
    case Operation::greater: return {a.value > b.value ? 1.0 : 0.0};
    default: return {a.value >= b.value ? 1.0 : 0.0};
  }
  // clang-format on
}

/// A term on the two sides of the surface.
struct TermAcross {
  Jet inside;
  double outside = 0;
  std::optional<Jet> jump{};  ///< what decides its jump from one to the other, if it has one
};

/// What decides a jump of an operation whose arguments are continuous.
std::optional<Jet> own_jump(Operation operation, const TermAcross& result, const TermAcross& a,
                            const TermAcross& b) {
  const double change = std::abs(result.inside.value - result.outside);
  if (operation == Operation::mod && change > std::abs(b.outside) / 2) return a.inside / b.inside;
  if (operation == Operation::atan2 && change > std::numbers::pi) return a.inside;
  if (change == 0) return std::nullopt;
  if (operation == Operation::sign || operation == Operation::floor) return a.inside;
  if (operation >= Operation::less) return a.inside - b.inside;
  return std::nullopt;
}

TermAcross term_across(const FormulaTerm& term, const Point& inside, const Point& outside) {
  const Operation operation = term.operation;
  if (operation == Operation::number) return {{term.number}, term.number};
  if (operation == Operation::name) {
    return {{inside[term.axis], Tensor::identity(3).row[term.axis]}, outside[term.axis]};
  }
  const auto argument = [&](std::size_t k) {
    return term_across(term.arguments[k], inside, outside);
  };
  const TermAcross a = argument(0);
  if (operation == Operation::select) {
    const TermAcross taken = argument(a.inside.value != 0 ? 1 : 2);
    if ((a.inside.value != 0) == (a.outside != 0)) return taken;
    return {taken.inside, argument(a.outside != 0 ? 1 : 2).outside, a.jump.value_or(a.inside)};
  }
  const bool is_binary = term.arguments.size() == 2;
  const TermAcross b = is_binary ? argument(1) : TermAcross{};
  const auto apply = [&](const Jet& first, const Jet& second) {
    return is_binary ? binary_jet(operation, first, second) : unary_jet(operation, first);
  };
  TermAcross result{apply(a.inside, b.inside), apply({a.outside}, {b.outside}).value};
  if (result.inside.value == result.outside) return result;
  result.jump = a.jump ? a.jump : b.jump;
  if (!result.jump) result.jump = own_jump(operation, result, a, b);
  return result;
}

FormulaTerm parse_terms(const Field& formula,
                        std::vector<std::string> names = {"x", "y", "z", "t"}) {
  for (const auto& constant : formula.constants()) names.push_back(constant.first);
  return to_term(support::parse_expression(formula.text(), names), formula.constants());
}

}  // namespace

std::function<Jet(double)> course_in_time(const Field& formula) {
  return [root = parse_terms(formula, {"t", "y", "z", "x"})](double t) {
    return term_across(root, {t, 0, 0}, {t, 0, 0}).inside;
  };
}

FormulaRegion::FormulaRegion(Field formula, const Domain& domain)
    : ImplicitRegion(domain), formula_(std::move(formula)), root_(parse_terms(formula_)) {}

Jet FormulaRegion::level(const Point& inside, const Point& outside) const {
  const Point from = domain().wrap(inside);
  const Point to = from + (outside - inside);
  const TermAcross across = term_across(root_, from, to);
  // A formula that is not periodic has a face on the periodic edge.
  for (int a = 0; a < domain().dim && across.outside > 0; ++a) {
    if (domain().periods(to[a], a) != 0) return {0, Tensor::identity(3).row[a]};
  }
  Jet jet = across.jump.value_or(across.inside);
  for (int a = domain().dim; a < 3; ++a) {
    jet.gradient[a] = 0;
    jet.hessian = tangential_part(jet.hessian, Tensor::identity(3).row[a]);
  }
  return jet;
}

}  // namespace sphi::solver
