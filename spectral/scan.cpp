#include "spectral/scan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/roots.hpp>

namespace sphi::spectral {
namespace {

constexpr int scan_steps = 1200;

/// Where f first turns negative for sure. Its error brackets the place.
std::optional<Estimate> first_negative(const Curve& f, double k_max) {
  const double step = k_max / scan_steps;
  const auto high = [&](double k) {
    const Estimate y = f(k);
    return y.value + y.error;
  };
  const auto low = [&](double k) {
    const Estimate y = f(k);
    return y.value - y.error;
  };
  const auto crossing = [&](const auto& g, int i) {
    if (i == 0) return 0.0;
    const boost::math::tools::eps_tolerance<double> close(40);
    return boost::math::tools::bisect(g, (i - 1) * step, i * step, close).first;
  };
  int i = 0;
  while (i <= scan_steps && high(i * step) >= 0) ++i;
  if (i > scan_steps) return {};
  const double to = crossing(high, i);
  while (i > 0 && low((i - 1) * step) < 0) --i;
  const double from = crossing(low, i);
  return Estimate{(from + to) / 2, (to - from) / 2 + 1e-10 * to};
}

Estimate lowest_value(const Curve& f, double k_max) {
  const double step = k_max / scan_steps;
  std::vector<double> values;
  for (int i = 0; i <= scan_steps; ++i) values.push_back(f(i * step).value);
  const double k = static_cast<double>(std::ranges::min_element(values) - values.begin()) * step;
  const auto value = [&](double at) { return f(at).value; };
  return f(boost::math::tools::brent_find_minima(value, std::max(k - step, 0.0),
                                                 std::min(k + step, k_max), 26)
               .first);
}

}  // namespace

void scan_transforms(const Curve& phi_hat, const Curve& transfer, Advice& advice) {
  const auto negative = first_negative(phi_hat, advice.k_searched);
  advice.pairing_stable = !negative;
  if (negative) {
    advice.negative_from = negative->rounded(6);
    advice.lowest_phi_hat = lowest_value(phi_hat, advice.k_searched).rounded(6);
  }
  const auto spare = [&](double k) {
    const Estimate T = transfer(k);
    return Estimate{0.01 - std::abs(T.value - 1), T.error};
  };
  if (const auto edge = first_negative(spare, advice.k_searched))
    advice.bandwidth = edge->rounded(6);
}

// Graeffe's method: a(z) a(−z) has the squares of a's zeros. min_j |a_0/a_j|^(1/j) is within a
// factor of twice the degree of the smallest, and each squaring takes the root of that factor.
double nearest_zero(EvenSeries a) {
  double log_radius = 0;
  for (int squarings = 0; squarings < 34; ++squarings) {
    double log_scale = std::numeric_limits<double>::infinity();
    for (std::size_t j = 1; j < a.size(); ++j) {
      if (a[j] != 0)
        log_scale = std::min(log_scale, log(abs(a[0] / a[j])).convert_to<double>() / j);
    }
    if (!std::isfinite(log_scale)) return log_scale;
    log_radius += std::ldexp(log_scale, -squarings);

    const Real scale = exp(Real(log_scale));
    Real power = 1 / a[0];
    for (Real& term : a) {
      term *= power;
      power *= scale;
    }
    // Terms this small belong to zeros that are now far away.
    const Real negligible = filters::power_of_ten(-2 * filters::WorkingPrecision::digits());
    while (abs(a.back()) < negligible) a.pop_back();

    EvenSeries squared(a.size(), Real(0));
    for (std::size_t i = 0; i < a.size(); ++i) {
      const Real term = i % 2 == 0 ? a[i] : -a[i];
      for (std::size_t j = i % 2; j < a.size(); j += 2) squared[(i + j) / 2] += term * a[j];
    }
    a = std::move(squared);
  }
  return std::exp(log_radius / 2);
}

}  // namespace sphi::spectral
