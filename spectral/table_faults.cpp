#include "spectral/table_faults.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace sphi::spectral {
namespace {

/// Loose enough for a table that was written with six digits.
constexpr double fault_tolerance = 1e-4;

bool is_small(double value, const std::vector<double>& column) {
  const double peak = std::abs(std::ranges::max(column, {}, [](double x) { return std::abs(x); }));
  return std::abs(value) <= fault_tolerance * peak;
}

}  // namespace

std::string table_fault(const FilterTable& table) {
  const auto terms = static_cast<std::size_t>(std::clamp(table.order, 0, 100)) + 1;
  const auto w = RadialRule(table, table.w, 0).series(terms);
  const auto phi = RadialRule(table, table.phi, 0).series(terms);
  for (const auto& [name, integral] : {std::pair{"w", w[0]}, std::pair{"phi", phi[0]}}) {
    if (std::abs(integral - 1) <= fault_tolerance) continue;
    return fmt::format("{} integrates to {:.5g} in {}D, not to 1", name,
                       static_cast<double>(integral), table.dim);
  }
  for (const auto* column : {&table.w, &table.phi, &table.dphi_dq}) {
    if (is_small(column->back(), *column)) continue;
    return fmt::format("the kernel or its slope does not vanish at the edge, q = {}",
                       table.support);
  }
  if (!is_small(table.dphi_dq.front(), table.dphi_dq)) return "the gradient jumps at q = 0";

  std::vector<double> by_parts = table.dphi_dq;  // ∫ φ = −∫ q φ'/d
  for (std::size_t i = 0; i < by_parts.size(); ++i) by_parts[i] *= -table.q[i] / table.dim;
  if (std::abs(RadialRule(table, by_parts, 0).transform(0) - 1) > 10 * fault_tolerance) {
    return "the column of slopes is not the derivative of the kernel";
  }
  // φ̂_n ŵ = 1 + O(k^(2n+2))
  for (std::size_t j = 1; j < terms; ++j) {
    long double sum = 0;
    long double size = 0;
    for (std::size_t i = 0; i <= j; ++i) {
      sum += w[i] * phi[j - i];
      size += std::abs(w[i] * phi[j - i]);
    }
    if (std::abs(sum) <= 10 * fault_tolerance * size) continue;
    return fmt::format("phi is not of order {}: its moment of q^{} does not cancel that of w",
                       table.order, 2 * j);
  }
  return {};
}

}  // namespace sphi::spectral
