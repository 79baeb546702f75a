#include "filters/formula_kernel.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "filters/formula_zeros.hpp"
#include "filters/radial.hpp"
#include "support/text.hpp"

namespace sphi::filters {
namespace {

using support::Expression;
using support::Operation;

Expression whole_number(bool one) { return {Operation::number, one ? "1" : "0", 0, 0, {}}; }

Expression compose(Operation operation, std::vector<Expression> arguments) {
  return {operation, "", 0, 0, std::move(arguments)};
}

/// The quantity at whose zeros this operation branches or is not analytic.
std::optional<Expression> critical_part(const Expression& node) {
  const std::vector<Expression>& a = node.arguments;
  switch (node.operation) {
    case Operation::divide:
      return a[1];
    case Operation::power:
      if (as_integer(a[1]).value_or(-1) >= 0) return {};
      return a[0];
    case Operation::log:
    case Operation::sqrt:
    case Operation::abs:
    case Operation::sign:
      return a[0];
    case Operation::tan:
      return compose(Operation::cos, a);
    case Operation::asin:
    case Operation::acos:
      return compose(Operation::subtract,
                     {whole_number(true), compose(Operation::multiply, {a[0], a[0]})});
    case Operation::min:
    case Operation::max:
    case Operation::less:
    case Operation::less_equal:
    case Operation::greater:
    case Operation::greater_equal:
      return compose(Operation::subtract, a);
    default:
      return {};
  }
}

/// Whether the function, or its reciprocal, nears a constant so fast that a spike leaves no trace.
bool saturates(Operation operation) {
  return operation == Operation::exp || operation == Operation::cosh ||
         operation == Operation::tanh || operation == Operation::erf;
}

/// What a branching operation becomes where its critical part has this sign.
std::optional<Expression> chosen_branch(const Expression& node, int sign) {
  const std::vector<Expression>& a = node.arguments;
  switch (node.operation) {
    case Operation::abs:
      return sign < 0 ? compose(Operation::negate, a) : a[0];
    case Operation::sign:
      return compose(Operation::subtract, {whole_number(sign > 0), whole_number(sign < 0)});
    case Operation::min:
      return a[sign < 0 ? 0 : 1];
    case Operation::max:
      return a[sign > 0 ? 0 : 1];
    case Operation::less:
      return whole_number(sign < 0);
    case Operation::less_equal:
      return whole_number(sign <= 0);
    case Operation::greater:
      return whole_number(sign > 0);
    case Operation::greater_equal:
      return whole_number(sign >= 0);
    default:
      return {};
  }
}

/// Makes the piece that starts at `from`. It works from the innermost operation outwards, and draws
/// the piece's far end in to the first zero of each critical part.
class PieceFinder {
 public:
  PieceFinder(std::string_view text, Rational from, Rational to)
      : text_(text), from_(std::move(from)), to_(std::move(to)) {}

  Piece find(Expression formula) {
    resolve(formula);
    if (auto polynomial = as_polynomial(formula)) return {from_, to_, std::move(*polynomial)};
    Piece piece{from_, to_, with_limits(formula, end_at(from_), end_at(to_))};
    for (const Rational& q : {from_, to_}) {
      if (isfinite(piece.expand(to_real(q), 1)[0])) continue;
      const auto cause = std::ranges::find_if(
          singular_, [&](const Expression& part) { return order_of_zero(part, q, inside()) > 0; });
      support::formula_error(text_, cause == singular_.end() ? formula.column : cause->column,
                             fmt::format("not finite at q = {}", q.str()));
    }
    return piece;
  }

 private:
  Rational inside() const { return (from_ + to_) / 2; }

  Real value_inside(const Expression& part) const {
    return evaluate(part, Series::variable(to_real(inside()), 1))[0];
  }

  End end_at(const Rational& q) const {
    End end{q, 0};
    for (const Expression& part : singular_) end.order += order_of_zero(part, q, inside());
    return end;
  }

  void resolve(Expression& node) {
    if (node.operation == Operation::select) {  // the other branch need not be finite here
      resolve(node.arguments[0]);
      node = Expression(node.arguments[value_inside(node.arguments[0]) != 0 ? 1 : 2]);
      resolve(node);
      return;
    }
    require_supported(node);
    for (Expression& argument : node.arguments) resolve(argument);
    if (saturates(node.operation))
      to_ = find_sharp_feature(node.arguments[0], from_, to_).value_or(to_);
    if (std::optional<Expression> part = critical_part(node)) {
      stop_at_zero(*part, node);
      if (std::optional<Expression> branch = chosen_branch(node, value_inside(*part).sign())) {
        node = std::move(*branch);
        return;
      }
      const bool is_root =
          node.operation == Operation::sqrt ||
          (node.operation == Operation::power && value_inside(node.arguments[1]) > 0);
      if (is_root && as_integer(*part) == 0) {  // as in max(1 - q, 0)^2.5
        node = whole_number(false);
        return;
      }
      part->column = node.column;
      singular_.push_back(std::move(*part));
    }
    if (!isfinite(value_inside(node))) {
      fail(node, fmt::format("is not finite, or not real, at q = {}", inside().str()));
    }
  }

  void require_supported(const Expression& node) const {
    if (node.operation == Operation::floor || node.operation == Operation::mod ||
        node.operation == Operation::atan2) {
      fail(node, "cannot be used in a kernel; write its branches with if");
    }
    if (node.operation == Operation::number && !parse_decimal(node.text)) {
      fail(node, "has an exponent beyond 1000");
    }
  }

  void stop_at_zero(const Expression& part, const Expression& node) {
    while (const std::optional<Real> zero = find_zero(part, from_, to_)) {
      const std::optional<Rational> knot = as_fraction(*zero);
      if (!knot || *knot <= from_ || *knot >= to_) {
        fail(node, fmt::format("is not finite or not smooth at q = {}; a kernel may change form "
                               "only where q is a fraction",
                               to_decimal(*zero, 10)));
      }
      to_ = *knot;
    }
  }

  [[noreturn]] void fail(const Expression& node, std::string_view cause) const {
    support::formula_error(text_, node.column,
                           fmt::format("{} {}", support::quote(node.text), cause));
  }

  std::string_view text_;
  Rational from_, to_;
  std::vector<Expression> singular_;  ///< divisors, and the arguments of roots and logarithms
};

bool integrates_to_zero(const Kernel& kernel) {
  if (kernel.is_polynomial()) return radial_integrals(kernel, std::vector<Rational>{1}, 1)[0] == 0;
  const auto integral = [&](int digits) -> Real {
    const WorkingPrecision precision(digits);
    return radial_integrals(kernel, std::vector<Real>{1}, 1)[0];
  };
  const Real middle = integral(50);
  return is_zero(integral(30), middle) && is_zero(middle, integral(search_digits));
}

}  // namespace

Kernel formula_kernel(std::string_view text, int dim, double radius) {
  constexpr std::size_t most_pieces = 100;
  const Expression formula = support::parse_expression(text, {"q"});
  if (!(radius >= 0.1 && radius <= 20)) {  // NOLINT(readability-simplify-boolean-expr): also NaN
    throw InputError(fmt::format("support must be from 0.1 to 20, not {}", radius));
  }
  const Rational edge = parse_decimal(fmt::format("{}", radius)).value();  // 2.2 is 11/5

  const WorkingPrecision precision(search_digits);
  Kernel kernel{std::string(text), dim, {}};
  for (Rational from = 0; from < edge; from = kernel.support()) {
    if (kernel.pieces.size() == most_pieces) {
      throw InputError(
          fmt::format("formula {} has more than {} pieces", support::quote(text), most_pieces));
    }
    kernel.pieces.push_back(PieceFinder(text, from, edge).find(formula));
  }
  if (integrates_to_zero(kernel)) {
    throw InputError(fmt::format(
        "formula {} integrates to zero over 0 <= q <= {} in {}D, so it cannot be normalized",
        support::quote(text), radius, dim));
  }
  return kernel;
}

}  // namespace sphi::filters
