#include "filters/formula_value.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

#include "support/text.hpp"

namespace sphi::filters {
namespace {

using support::Expression;
using support::Operation;

std::optional<Polynomial> polynomial_power(const Polynomial& base, std::optional<int> exponent) {
  constexpr std::size_t highest_degree = 1000;  // beyond it, fractions are slower than quadrature
  if (!exponent) return {};
  const auto size = static_cast<std::size_t>(std::abs(*exponent));
  if (size * (std::max<std::size_t>(base.size(), 2) - 1) > highest_degree) return {};
  if (*exponent >= 0) return pow(base, *exponent);
  if (base.size() != 1) return {};
  return pow(Polynomial{1 / base[0]}, -*exponent);
}

/// g(f), from g(f[0]) and the series of g'(f).
Series integrate_chain(const Real& value, const Series& slope, const Series& f) {
  Series g(value, f.size());
  for (std::size_t m = 1; m < g.size(); ++m) {
    for (std::size_t j = 1; j <= m; ++j) g[m] += f[j] * slope[m - j] * j;
    g[m] /= m;
  }
  return g;
}

/// From f p' = a f' p, term by term.
Series real_power(const Series& f, const Real& a) {
  Series p(pow(f[0], a), f.size());
  for (std::size_t m = 1; m < p.size(); ++m) {
    for (std::size_t j = 1; j <= m; ++j) p[m] += (a * j - (m - j)) * f[j] * p[m - j];
    p[m] /= f[0] * m;
  }
  return p;
}

struct SineCosine {
  Series sine, cosine;
};

/// From s' = c f' and c' = ∓s f'.
SineCosine sine_cosine(const Series& f, bool hyperbolic) {
  Series s(hyperbolic ? sinh(f[0]) : sin(f[0]), f.size());
  Series c(hyperbolic ? cosh(f[0]) : cos(f[0]), f.size());
  for (std::size_t m = 1; m < f.size(); ++m) {
    for (std::size_t j = 1; j <= m; ++j) {
      s[m] += f[j] * c[m - j] * j;
      c[m] += f[j] * s[m - j] * j;
    }
    s[m] /= m;
    c[m] /= m;
    if (!hyperbolic) c[m] = -c[m];
  }
  return {s, c};
}

Series logarithm(const Series& f) { return integrate_chain(log(f[0]), Series(1, f.size()) / f, f); }

Series apply_function(Operation function, const Series& f) {
  const Real half = Real(1) / 2;
  const Series one(1, f.size());
  switch (function) {
    case Operation::negate:
      return -1 * f;
    case Operation::exp:
      return exp(f);
    case Operation::log:
      return logarithm(f);
    case Operation::sqrt:
      return real_power(f, half);
    case Operation::sin:
    case Operation::sinh:
      return sine_cosine(f, function == Operation::sinh).sine;
    case Operation::cos:
    case Operation::cosh:
      return sine_cosine(f, function == Operation::cosh).cosine;
    case Operation::tan: {
      const SineCosine parts = sine_cosine(f, false);
      return parts.sine / parts.cosine;
    }
    case Operation::tanh: {  // in a form that cannot overflow
      const int sign = f[0] < 0 ? -1 : 1;
      const Series e = exp(-2 * sign * f);
      Series t = (-2 * sign * e) / (1 + e);
      t[0] = tanh(f[0]);
      return t;
    }
    case Operation::asin:
      return integrate_chain(asin(f[0]), real_power(1 + -1 * (f * f), -half), f);
    case Operation::acos:
      return integrate_chain(acos(f[0]), -1 * real_power(1 + -1 * (f * f), -half), f);
    case Operation::atan:
      return integrate_chain(atan(f[0]), one / (1 + f * f), f);
    case Operation::erf: {
      Real value;
      mpfr_erf(value.backend().data(), f[0].backend().data(), MPFR_RNDN);
      return integrate_chain(value, 2 / sqrt(pi()) * exp(-1 * (f * f)), f);
    }
    default:
      throw std::logic_error("a branch of the kernel's formula was not chosen");
  }
}

Series evaluate_power(const Series& base, const Expression& exponent, const Series& q) {
  if (const std::optional<int> whole = as_integer(exponent)) {
    const Series power = pow(base, static_cast<unsigned>(std::abs(*whole)));
    return *whole < 0 ? Series(1, q.size()) / power : power;
  }
  return exp(evaluate(exponent, q) * logarithm(base));
}

}  // namespace

std::optional<Rational> parse_decimal(std::string_view text) {
  constexpr int highest_exponent = 1000;
  const std::size_t marker = text.find_first_of("eE");
  std::optional<int> exponent = 0;
  if (marker != std::string_view::npos) {
    exponent = support::parse_int(text.substr(marker + (text[marker + 1] == '+' ? 2 : 1)));
  }
  if (!exponent || *exponent > highest_exponent || *exponent < -highest_exponent) return {};
  int shift = *exponent;
  Rational value = 0;
  bool after_point = false;
  for (const char digit : text.substr(0, marker)) {
    if (digit == '.') {
      after_point = true;
    } else {
      value = 10 * value + (digit - '0');
      if (after_point) --shift;
    }
  }
  for (; shift > 0; --shift) value *= 10;
  for (; shift < 0; ++shift) value /= 10;
  return value;
}

std::optional<Polynomial> as_polynomial(const Expression& formula) {
  std::vector<Polynomial> p;
  for (const Expression& argument : formula.arguments) {
    std::optional<Polynomial> polynomial = as_polynomial(argument);
    if (!polynomial) return {};
    p.push_back(std::move(*polynomial));
  }
  switch (formula.operation) {
    case Operation::number:
      return Polynomial{parse_decimal(formula.text).value()};
    case Operation::name:
      return Polynomial{0, 1};
    case Operation::negate:
      return -p[0];
    case Operation::add:
      return p[0] + p[1];
    case Operation::subtract:
      return p[0] - p[1];
    case Operation::multiply:
      return p[0] * p[1];
    case Operation::divide:
      if (p[1].size() != 1) return {};
      return p[0] * Polynomial{1 / p[1][0]};
    case Operation::power:
      return polynomial_power(p[0], as_integer(formula.arguments[1]));
    default:
      return {};
  }
}

std::optional<int> as_integer(const Expression& formula) {
  constexpr int too_large = 1'000'000'000;
  const std::optional<Polynomial> p = as_polynomial(formula);
  if (!p || p->size() > 1) return {};
  if (p->size() == 0) return 0;
  if (denominator((*p)[0]) != 1 || abs((*p)[0]) >= too_large) return {};
  return numerator((*p)[0]).convert_to<int>();
}

Series evaluate(const Expression& formula, const Series& q) {
  const auto argument = [&](std::size_t i) { return evaluate(formula.arguments[i], q); };
  switch (formula.operation) {
    case Operation::number:
      return {to_real(parse_decimal(formula.text).value()), q.size()};
    case Operation::name:
      return q;
    case Operation::pi:
      return {pi(), q.size()};
    case Operation::add:
      return argument(0) + argument(1);
    case Operation::subtract:
      return argument(0) + -1 * argument(1);
    case Operation::multiply:
      return argument(0) * argument(1);
    case Operation::divide:
      return argument(0) / argument(1);
    case Operation::power:
      return evaluate_power(argument(0), formula.arguments[1], q);
    default:
      return apply_function(formula.operation, argument(0));
  }
}

}  // namespace sphi::filters
