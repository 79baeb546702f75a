#include "filters/table/normalization.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <sphi/error.hpp>

#include "support/text.hpp"

namespace sphi::filters {
namespace {

/// The error of rounding w to its digits, which count as three at least.
double rounding_of(const std::vector<double>& w) {
  constexpr int most_digits = 10;
  int digits = 3;
  double largest = 0;
  for (const double value : w) {
    while (digits < most_digits &&
           support::parse_double(fmt::format("{:.{}g}", value, digits)) != value) {
      ++digits;
    }
    largest = std::max(largest, std::abs(value));
  }
  return 0.5 * std::pow(10.0, std::floor(std::log10(largest)) + 1 - digits);
}

/// The part of the normalized Gaussian beyond q = R, which its table leaves out.
double gaussian_tail(int dim, double R) {
  if (dim == 2) return std::exp(-R * R);
  return std::erfc(R) + (dim == 3 ? 2 * std::numbers::inv_sqrtpi * R * std::exp(-R * R) : 0);
}

}  // namespace

void require_normalized(const FilterTable& table, const std::string& file) {
  const auto& [kernel, dim, order, radius, q, w, dw_dq, phi, dphi_dq] = table;
  const double Theta_0 = dim == 1 ? 2 : 2 * (dim - 1) * std::numbers::pi;
  const double node = std::sqrt(0.15);
  const std::array<std::array<double, 2>, 3> gauss_rule{
      {{0.5 - node, 5.0 / 18}, {0.5, 8.0 / 18}, {0.5 + node, 5.0 / 18}}};
  const double rounding = rounding_of(w);
  double integral = 0;
  double tolerance = 1e-6;
  // Between two rows, w is the cubic with their values and slopes, and is in doubt by as much as
  // that cubic can depart from the chord.
  for (std::size_t i = 0; i + 1 < q.size(); ++i) {
    const double step = q[i + 1] - q[i];
    const double rise = w[i + 1] - w[i];
    const double left = step * dw_dq[i] - rise;
    const double right = rise - step * dw_dq[i + 1];
    const double doubt = std::max(std::abs(left), std::abs(right)) / 4 +
                         std::min(rounding, std::abs(w[i]) + std::abs(w[i + 1]));
    for (const auto& [t, weight] : gauss_rule) {
      const double volume = Theta_0 * std::pow(q[i] + t * step, dim - 1) * weight * step;
      integral += volume * (w[i] + t * rise + t * (1 - t) * ((1 - t) * left + t * right));
      tolerance += volume * doubt;
    }
  }
  const double tail = support::lower_case(kernel) == "gaussian" ? gaussian_tail(dim, radius) : 0;
  if (std::abs(integral - 1) <= tolerance || std::abs(integral + tail - 1) <= tolerance) return;
  throw InputError(fmt::format(
      "{}: w is not normalized: its integral in {}D is about {:.6g}, and must be 1 within {:.1g}; "
      "check '# dim:', or divide w, phi and their slopes by the integral",
      file, dim, integral, tolerance));
}

}  // namespace sphi::filters
