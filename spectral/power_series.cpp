#include "spectral/power_series.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "filters/coefficients.hpp"
#include "filters/formula_value.hpp"
#include "filters/radial.hpp"

namespace sphi::spectral {
namespace {

using filters::Kernel;

std::vector<Real> shape_integrals(const Kernel& kernel, std::size_t count) {
  if (!kernel.is_polynomial()) return radial_integrals(kernel, std::vector<Real>{1}, count);
  std::vector<Real> integrals;
  for (const auto& exact : radial_integrals(kernel, std::vector<filters::Rational>{1}, count)) {
    integrals.push_back(filters::to_real(exact));
  }
  return integrals;
}

/// A bound on the ratio of term j to term j − 1 of ŵ's series: that of cosh(k R) for the support R,
/// or of exp(k²/4) for the Gaussian.
double term_ratio(const Kernel& kernel, double k, double j) {
  if (kernel.unbounded) return k * k / (4 * j);
  const double kR = k * kernel.support().convert_to<double>();
  return kR * kR / (2 * j * (2 * j - 1));
}

/// Whether the formula has a branch, or a number too far out of range to be taken exactly.
bool is_unusable(const support::Expression& formula) {
  using enum support::Operation;
  const auto operation = formula.operation;
  if (operation == number) return !filters::parse_decimal(formula.text);
  return operation == abs || operation == sign || operation == floor || operation >= atan2 ||
         std::ranges::any_of(formula.arguments, is_unusable);
}

Real constant_value(std::string_view what, const std::string& text) {
  support::Expression formula;
  try {
    formula = support::parse_expression(text, {});
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", what, error.what()));
  }
  if (is_unusable(formula)) {
    throw InputError(
        fmt::format("{} must be a constant such as 2, -5/3 or pi, not {}", what, text));
  }
  return filters::evaluate(formula, filters::Series(0, 1))[0];
}

Real wavenumber(std::string_view what, const std::string& text, int most) {
  Real k = constant_value(what, text);
  if (k >= 0.999e-6 && k <= most) return k;
  throw InputError(fmt::format("{} must be from 1e-6 to {}, not {}", what, most, text));
}

Real integrand_power(std::string_view what, const std::string& exponent, int dim) {
  const Real a = constant_value(what, exponent);
  if (a > -(dim + 2) && a <= 50) return a + dim + 1;
  throw InputError(fmt::format(
      "{} must be above {}, for its integral to converge at k = 0 in {}D, and at most 50, not {}",
      what, -(dim + 2), dim, exponent));
}

}  // namespace

Real sum_at(const EvenSeries& a, const Real& k) {
  const Real k_squared = k * k;
  Real sum = 0;
  for (std::size_t j = a.size(); j-- > 0;) {
    sum *= k_squared;
    sum += a[j];
  }
  return sum;
}

EvenSeries w_hat_series(const Kernel& kernel, double k_max) {
  std::size_t terms = 1;
  for (double log_term = 0; log_term > -filters::WorkingPrecision::digits(); ++terms) {
    log_term += std::log10(term_ratio(kernel, k_max, static_cast<double>(terms)));
  }
  const std::vector<Real> integrals = shape_integrals(kernel, terms);
  EvenSeries a = filters::angular_ratios<Real>(kernel.dim, terms);
  Real factor = 1 / integrals[0];
  for (std::size_t j = 1; j < terms; ++j) {
    factor /= -Real(2 * j * (2 * j - 1));
    a[j] *= integrals[j] * factor;
  }
  return a;
}

EvenSeries sharpening_polynomial(const Kernel& kernel, int order) {
  const auto integrals = shape_integrals(kernel, static_cast<std::size_t>(order) + 1);
  EvenSeries a = filters::Coefficients<Real>(integrals, kernel.dim).phi_weights(order);
  for (std::size_t j = 1; j < a.size(); j += 2) a[j] = -a[j];
  return a;
}

int cancelled_digits(const Kernel& kernel, double k) {
  double largest_term = 0;
  for (int j = 1; term_ratio(kernel, k, j) > 1; ++j) {
    largest_term += std::log10(term_ratio(kernel, k, j));
  }
  return static_cast<int>(largest_term) + 1;
}

SpectrumConstants::SpectrumConstants(const SpectrumOptions& options, int dim)
    : k_max(wavenumber("the largest k", options.k_max, 100)),
      cutoff(wavenumber("the cut-off", options.cutoff, 20)),
      dissipation_power(
          integrand_power("the dissipation exponent", options.dissipation_exponent, dim)),
      instability_power(
          integrand_power("the instability exponent", options.instability_exponent, dim)) {
  filters::require_range("points", options.points, 2, 100001);
}

Real integrate_series(const EvenSeries& a, const Real& power, const Real& cutoff, int dim) {
  EvenSeries antiderivative = a;
  for (std::size_t j = 0; j < a.size(); ++j) antiderivative[j] /= power + 2 * j + 1;
  return filters::sphere_area(dim) * pow(cutoff, power + 1) * sum_at(antiderivative, cutoff);
}

}  // namespace sphi::spectral
