#include "spectral/strained_lattice.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "filters/table/interpolate.hpp"
#include "spectral/fourier_grid.hpp"

namespace sphi::spectral {
namespace {

/// The coefficients of 1, k², k⁴, … of a symbol.
using Symbol = std::vector<long double>;

Symbol in_a_row(const Symbol& first, const Symbol& second) {
  Symbol both(first.size());
  for (std::size_t j = 0; j < both.size(); ++j) {
    for (std::size_t i = 0; i <= j; ++i) both[j] += first[i] * second[j - i];
  }
  return both;
}

/// The symbol of the filter and the renormalized gradient, for a wave along the unit vector e, on a
/// lattice that is stretched along e by this factor and compressed across it.
Symbol summed_symbol(const FilterTable& table, double h_ratio, const Vector& e, double stretch) {
  const auto reach = static_cast<int>(table.support * h_ratio * std::max(stretch, 1 / stretch));
  const double V = std::pow(h_ratio, -table.dim) * (table.dim == 1 ? stretch : 1);
  Symbol filter(table.order + 1);
  Symbol gradient(table.order + 1);
  for (const Mode& n :
       modes_within({reach, table.dim > 1 ? reach : 0, table.dim > 2 ? reach : 0})) {
    const double along = stretch * (n[0] * e[0] + n[1] * e[1]) / h_ratio;
    const double across = (n[1] * e[0] - n[0] * e[1]) / (stretch * h_ratio);
    const double q = std::hypot(along, across, n[2] / h_ratio);
    if (along <= 0 || q >= table.support) continue;  // the other half doubles each term
    long double w = 2 * V * filters::interpolate(table.q, table.w, q);
    long double slope = along * along / q * filters::interpolate(table.q, table.dphi_dq, q);
    for (int j = 0; j <= table.order; ++j) {
      filter[j] += w;
      gradient[j] += slope;
      w *= -along * along / ((2 * j + 1) * (2 * j + 2));
      slope *= -along * along / ((2 * j + 2) * (2 * j + 3));
    }
  }
  filter[0] = 1;  // it sums differences
  for (std::size_t j = gradient.size(); j-- > 0;) gradient[j] /= gradient[0];
  return in_a_row(filter, gradient);
}

}  // namespace

double wavelength_at_full_order(const FilterTable& table, double h_ratio) {
  constexpr double strain = 0.05;  // the default method.remesh_strain
  const int n = table.order;
  const long double C = in_a_row(RadialRule(table, table.w, 0).series(n + 2),
                                 RadialRule(table, table.phi, 0).series(n + 2))[n + 1];
  std::vector<Vector> directions{{1, 0, 0}};
  if (table.dim > 1) directions.push_back({std::sqrt(0.5), std::sqrt(0.5), 0});
  double wavelength = longest_wavelength;
  for (const Vector& e : directions) {
    for (const double stretch : {1 - strain, 1 + strain}) {
      const Symbol sum = summed_symbol(table, h_ratio, e, stretch);
      for (int j = 1; j <= n; ++j) {
        const auto kh = static_cast<double>(std::pow(std::abs(sum[j] / C), 0.5L / (n + 1 - j)));
        if (std::isnan(kh)) return 0;  // a particle without neighbours
        wavelength = std::min(wavelength, 2 * std::numbers::pi * h_ratio / kh);
      }
    }
  }
  return wavelength;
}

std::optional<double> min_remeshed_h_ratio(const FilterTable& table) {
  std::optional<double> least;
  for (auto tenths = static_cast<int>(120 / table.support); tenths >= 5; --tenths) {
    if (wavelength_at_full_order(table, tenths / 10.0) < advised_wavelength) break;
    least = tenths / 10.0;
  }
  return least;
}

}  // namespace sphi::spectral
