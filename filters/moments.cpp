#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <sphi/filters/moments.hpp>

#include "filters/coefficients.hpp"
#include "filters/determinant.hpp"
#include "filters/radial.hpp"
#include "filters/smoothness.hpp"

namespace sphi::filters {
namespace {

/// The moments without their factors of Θ_0, which holds π: fractions, for a polynomial kernel.
template <class Number>
struct ReducedMoments {
  std::vector<Number> normalization;  ///< one value
  std::vector<Number> J, Theta, c, M, M_tilde, L, L_approx;

  ReducedMoments(const Kernel& kernel, int order, std::size_t count)
      : Theta(angular_ratios<Number>(kernel.dim, count)) {
    const std::vector<Number> of_w = radial_integrals(
        kernel, std::vector<Number>{1}, std::max(count, static_cast<std::size_t>(order) + 1));
    const Coefficients<Number> coefficients(of_w, kernel.dim);
    const std::vector<Number> of_phi =
        radial_integrals(kernel, coefficients.phi_weights(order), count);
    normalization.push_back(1 / of_w[0]);
    for (std::size_t k = 0; k < count; ++k) {
      J.push_back(of_w[k] / of_w[0]);
      c.push_back(coefficients.c[k]);
      M.push_back(coefficients.M[k]);
      M_tilde.push_back(coefficients.M_tilde[k]);
      L.push_back(M[k] / Theta[k]);
      L_approx.push_back(of_phi[k] / of_w[0]);
    }
  }

  /// write(x, p) gives the text of x Θ_0^p.
  template <class Write>
  Moments to_text(const Write& write) const {
    const auto column = [&](const std::vector<Number>& values, int power) {
      std::vector<std::string> texts;
      texts.reserve(values.size());
      for (const Number& value : values) texts.push_back(write(value, power));
      return texts;
    };
    return {.normalization = write(normalization[0], -1),
            .J = column(J, -1),
            .Theta = column(Theta, 1),
            .M = column(M, 0),
            .M_tilde = column(M_tilde, 0),
            .L = column(L, -1),
            .L_approx = column(L_approx, -1)};
  }
};

/// x Θ_0^power as a formula, with Θ_0 = 2, 2π or 4π.
std::string to_fraction(Rational x, int power, int dim) {
  const int factor = dim == 3 ? 4 : 2;
  if (power > 0) x *= factor;
  if (power < 0) x /= factor;
  if (power == 0 || dim == 1 || x == 0) return x.str();
  const std::string top = numerator(x).str();
  const std::string bottom = denominator(x).str();
  if (power < 0) return top + (bottom == "1" ? "/pi" : "/(" + bottom + "*pi)");
  return (top == "1" ? "pi" : top + "*pi") + (bottom == "1" ? "" : "/" + bottom);
}

/// Whether a value is the round-off of an exact zero. It must go on shrinking as the precision
/// rises, to twice the digits asked for and 200 more, and be that small.
bool stays_zero(const Real& coarse, const Real& fine, int digits) {
  const int depth = 2 * digits + 200;
  return static_cast<int>(coarse.precision()) > depth && is_zero(coarse, fine) &&
         abs(fine) < power_of_ten(-depth);
}

/// Whether every value holds its digits or is zero; if so, the zeros are cleared.
bool settle_moments(const ReducedMoments<Real>& coarse, ReducedMoments<Real>& fine, int digits) {
  using Reduced = ReducedMoments<Real>;
  std::vector<Real*> zeros;
  for (const auto column : {&Reduced::normalization, &Reduced::J, &Reduced::M, &Reduced::M_tilde,
                            &Reduced::L, &Reduced::L_approx}) {
    for (std::size_t k = 0; k < (fine.*column).size(); ++k) {
      Real& value = (fine.*column)[k];
      if (value != 0 && agree((coarse.*column)[k], value, digits)) continue;
      if (!stays_zero((coarse.*column)[k], value, digits)) return false;
      zeros.push_back(&value);
    }
  }
  for (Real* zero : zeros) *zero = 0;
  return true;
}

/// Throws unless the determinants give M to this many digits. They cancel in their own way, so
/// they get their own rising precision; c is exact, or good enough for the recurrence.
template <class Number>
void require_same_by_determinant(const ReducedMoments<Number>& moments, int digits) {
  const int first_digits = WorkingPrecision::digits();
  for (int extra = 20; extra < 5000; extra *= 4) {
    const WorkingPrecision precision(first_digits + extra);
    std::vector<Real> c;
    c.reserve(moments.c.size());
    for (const Number& value : moments.c) c.push_back(to_real(value));
    const auto same = [&](const Real& by_determinant, const Number& M) {
      return M == 0 ? abs(by_determinant) < power_of_ten(-digits)
                    : agree(by_determinant, to_real(M), digits);
    };
    if (std::ranges::equal(coefficients_by_determinant(c), moments.M, same)) return;
  }
  throw RunError("the determinant and the recurrence give different M_k");
}

}  // namespace

Moments compute_moments(std::string_view kernel, int dim, int order, int count, int digits,
                        const MomentOptions& options) {
  require_range("count", count, 1, 500);
  if (options.check_determinant) require_range("count, for the determinant,", count, 1, 150);
  require_range("digits", digits, 1, 10000);
  const Kernel w = find_kernel(kernel, dim, options.support);
  if (w.unbounded && options.support) {
    throw InputError("the Gaussian's moments have no support to set; only its table is cut off");
  }
  if (options.exact && !w.is_polynomial()) {
    throw InputError(fmt::format(
        "exact fractions need a piecewise polynomial with rational coefficients, and {} is not one",
        w.name));
  }
  require_order(w, order, Need::bounded_phi);

  // Spare digits, so that rounding goes the right way; and a first guess at what cancels.
  const int sure_digits = digits + 10;
  const int first_digits = sure_digits + 10 + count / 2 + 2 * order;
  const WorkingPrecision precision(first_digits);
  const auto size = static_cast<std::size_t>(count);
  const auto decimal = [&](const auto& x, int power) {
    return to_decimal(to_real(x) * pow(sphere_area(dim), power), digits);
  };

  if (w.is_polynomial()) {
    const ReducedMoments<Rational> moments(w, order, size);
    if (options.check_determinant) require_same_by_determinant(moments, sure_digits);
    if (!options.exact) return moments.to_text(decimal);
    return moments.to_text(
        [&](const Rational& x, int power) { return to_fraction(x, power, dim); });
  }
  const ReducedMoments<Real> moments = raise_precision(
      first_digits, [&] { return ReducedMoments<Real>(w, order, size); },
      [&](const auto& coarse, auto& fine) { return settle_moments(coarse, fine, sure_digits); });
  if (options.check_determinant) require_same_by_determinant(moments, sure_digits);
  return moments.to_text(decimal);
}

}  // namespace sphi::filters
