#include <algorithm>
#include <array>

#include <sphi/filters/moments.hpp>

#include "filters/coefficients.hpp"
#include "filters/radial.hpp"
#include "filters/smoothness.hpp"

namespace sphi::filters {
namespace {

struct RealMoments {
  Real normalization;
  std::vector<Real> J, Theta, M, M_tilde, L, L_approx;
};

/// With Number = Rational nothing is rounded until the factor Θ_0, which holds π, comes in.
template <class Number>
RealMoments real_moments(const Kernel& kernel, int order, std::size_t count) {
  const std::vector<Number> of_w = radial_integrals(
      kernel, std::vector<Number>{1}, std::max(count, static_cast<std::size_t>(order) + 1));
  const Coefficients<Number> coefficients(of_w, kernel.dim);
  const std::vector<Number> of_phi =
      radial_integrals(kernel, coefficients.phi_weights(order), count);
  const std::vector<Rational> ratios = angular_ratios<Rational>(kernel.dim, count);
  const Real Theta_0 = sphere_area(kernel.dim);

  RealMoments moments;
  moments.normalization = 1 / (Theta_0 * to_real(of_w[0]));
  for (std::size_t k = 0; k < count; ++k) {
    moments.J.push_back(moments.normalization * to_real(of_w[k]));
    moments.Theta.push_back(Theta_0 * to_real(ratios[k]));
    moments.M.push_back(to_real(coefficients.M[k]));
    moments.M_tilde.push_back(to_real(coefficients.M_tilde[k]));
    moments.L.push_back(moments.M[k] / moments.Theta[k]);
    moments.L_approx.push_back(moments.normalization * to_real(of_phi[k]));
  }
  return moments;
}

bool moments_agree(const RealMoments& coarse, const RealMoments& fine, int digits) {
  const auto close = [digits](const Real& a, const Real& b) { return agree(a, b, digits); };
  const auto column_agrees = [&](std::vector<Real> RealMoments::*column) {
    return std::ranges::equal(coarse.*column, fine.*column, close);
  };
  constexpr std::array columns{&RealMoments::J, &RealMoments::M, &RealMoments::M_tilde,
                               &RealMoments::L_approx};
  return close(coarse.normalization, fine.normalization) &&
         std::ranges::all_of(columns, column_agrees);
}

}  // namespace

Moments compute_moments(std::string_view kernel, int dim, int order, int count, int digits,
                        const MomentOptions& options) {
  require_range("count", count, 1, 500);
  require_range("digits", digits, 1, 10000);
  const Kernel w = find_kernel(kernel, dim, options.support);
  if (w.unbounded && options.support) {
    throw InputError(
        "the Gaussian's moments are those of the whole kernel; only a table cuts it off");
  }
  require_order(w, order, Need::bounded_phi);

  // Spare digits, so that rounding goes the right way; and a first guess at what cancels.
  const int sure_digits = digits + 10;
  const int first_digits = sure_digits + 10 + count / 2 + 2 * order;
  const WorkingPrecision precision(first_digits);
  const auto size = static_cast<std::size_t>(count);
  const RealMoments moments =
      w.is_polynomial() ? real_moments<Rational>(w, order, size)
                        : raise_precision(
                              first_digits, [&] { return real_moments<Real>(w, order, size); },
                              [&](const RealMoments& coarse, const RealMoments& fine) {
                                return moments_agree(coarse, fine, sure_digits);
                              });

  const auto decimals = [digits](const std::vector<Real>& values) {
    std::vector<std::string> texts;
    texts.reserve(values.size());
    for (const Real& value : values) texts.push_back(to_decimal(value, digits));
    return texts;
  };
  return {.normalization = to_decimal(moments.normalization, digits),
          .J = decimals(moments.J),
          .Theta = decimals(moments.Theta),
          .M = decimals(moments.M),
          .M_tilde = decimals(moments.M_tilde),
          .L = decimals(moments.L),
          .L_approx = decimals(moments.L_approx)};
}

}  // namespace sphi::filters
