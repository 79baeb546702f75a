#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include <sphi/spectral/advice.hpp>

#include "spectral/lattice.hpp"
#include "spectral/table_faults.hpp"
#include "spectral/warnings.hpp"

namespace sphi::spectral {
namespace {

std::optional<std::string> lattice_warning(const FilterTable& table, double h_ratio) {
  constexpr double poor = 0.02;
  const double error = lattice_error(table, h_ratio);
  if (std::abs(error) <= poor) return {};
  const double tolerance = AdviceOptions{}.tolerance;
  const std::optional<double> enough = min_h_ratio(table, tolerance);
  return fmt::format(
      "at h/dx = {}, the kernel's sum for a gradient is off by {:.1f}% even on a lattice; {}{}",
      h_ratio, 100 * error,
      enough ? fmt::format("set method.h_ratio to {} or more ({} neighbours) for {:g}%", *enough,
                           lattice_neighbors(table, *enough), 100 * tolerance)
             : "choose another method.kernel",
      table.order > 0 ? ", or lower method.order" : "");
}

/// Only a negative lobe that is deep, and at a wave no shorter than the spacing, draws a warning.
std::optional<std::string> pairing_warning(const FilterTable& table, double h_ratio) {
  constexpr double deep = -1e-4;
  const double k_max = std::min(2 * std::numbers::pi * h_ratio, 60 / table.support);
  const FilterTable rows = thinned(table, std::max<std::size_t>(table.q.size() / 256, 1));
  const RadialRule phi(rows, rows.phi, k_max);
  const auto steps = static_cast<int>(std::ceil(4 * k_max * table.support));
  for (int i = 1; i <= steps; ++i) {
    const double k = k_max * i / steps;
    if (phi.transform(k) >= deep) continue;
    return fmt::format(
        "the kernel's transform is negative near kh = {:.2g}, so particles may pair; use a "
        "Wendland method.kernel, or a smaller method.h_ratio",
        k);
  }
  return {};
}

}  // namespace

std::vector<std::string> run_warnings(const FilterTable& table, GradientKernel kernel,
                                      double h_ratio, bool remeshed) {
  require_rows(table, 2);
  FilterTable used = table;
  if (kernel == GradientKernel::w) {
    used.order = 0;
    used.phi = table.w;
    used.dphi_dq = table.dw_dq;
  }
  std::vector<std::string> warnings;
  if (const std::string fault = table_fault(used); !fault.empty()) {
    warnings.push_back(fmt::format(
        "the filter is not admissible: {}; check method.table or method.support", fault));
  }
  for (const auto& warning :
       {lattice_warning(used, h_ratio), remeshed ? std::nullopt : pairing_warning(used, h_ratio)}) {
    if (warning) warnings.push_back(*warning);
  }
  return warnings;
}

}  // namespace sphi::spectral
