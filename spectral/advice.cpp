#include <cmath>
#include <limits>

#include <fmt/format.h>

#include <sphi/filters/make_table.hpp>
#include <sphi/spectral/advice.hpp>

#include "filters/smoothness.hpp"
#include "spectral/lattice.hpp"
#include "spectral/sampled_transform.hpp"
#include "spectral/scan.hpp"
#include "spectral/strained_lattice.hpp"
#include "spectral/table_faults.hpp"

namespace sphi::spectral {
namespace {

void check_advice_options(const AdviceOptions& options) {
  if (std::isnan(options.h_ratio) || options.h_ratio < 0.5 || options.h_ratio > 20) {
    throw InputError(fmt::format("h/dx must be from 0.5 to 20, not {}", options.h_ratio));
  }
  if (std::isnan(options.tolerance) || options.tolerance < 1e-12 || options.tolerance >= 1) {
    throw InputError(
        fmt::format("the tolerance must be at least 1e-12 and below 1, not {}", options.tolerance));
  }
}

/// From the values that all of a table's rows and half of them give.
Estimate from_rows(double all, double half, double round_off) {
  return {all, error_margin * std::abs(all - half) + round_off};
}

void measure_lattice(const FilterTable& table, const AdviceOptions& options, Advice& advice) {
  const FilterTable half = thinned(table);
  const double h_ratio = options.h_ratio;
  const double round_off = 1e-14 * RadialRule(table, table.phi, 0).size();
  advice.lattice_error =
      from_rows(lattice_error(table, h_ratio), lattice_error(half, h_ratio), round_off).rounded(10);
  advice.neighbors = lattice_neighbors(table, h_ratio);
  advice.min_h_ratio = min_h_ratio(table, options.tolerance);
  if (advice.min_h_ratio) advice.min_neighbors = lattice_neighbors(table, *advice.min_h_ratio);
  advice.time_step_factor =
      from_rows(time_step_factor(table, h_ratio), time_step_factor(half, h_ratio), round_off)
          .rounded(6);
  if (table.order == 0 || !advice.admissible) return;
  advice.remeshed_wavelength = from_rows(wavelength_at_full_order(table, h_ratio),
                                         wavelength_at_full_order(half, h_ratio), 0)
                                   .rounded(2);
  advice.remeshed_h_ratio = min_remeshed_h_ratio(table);
}

/// The power series resolve φ̂_n far below the round-off of any table.
void measure_series(const filters::Kernel& kernel, int order, Advice& advice) {
  const double k_max = search_reach / kernel.support().convert_to<double>();
  advice.k_searched = k_max;
  const filters::WorkingPrecision precision(110 + 2 * order);  // 52 digits cancel at k_max
  const EvenSeries P = sharpening_polynomial(kernel, order);
  const EvenSeries w = kernel.unbounded ? EvenSeries{} : w_hat_series(kernel, k_max);
  const auto times_w_hat = [&](double k, int power) {
    const Real w_hat = kernel.unbounded ? exp(-Real(k) * k / 4) : sum_at(w, k);
    const Real factor = sum_at(P, k);
    return Estimate{(factor * pow(w_hat, power)).convert_to<double>(),
                    1e-45 * abs(factor * pow(w_hat, power - 1)).convert_to<double>()};
  };
  scan_transforms([&](double k) { return times_w_hat(k, 1); },
                  [&](double k) { return times_w_hat(k, 2); }, advice);

  if (kernel.unbounded) {
    advice.radius_of_convergence = std::numeric_limits<double>::infinity();
  } else if (const double radius = nearest_zero(w); radius < k_max) {
    advice.radius_of_convergence = Estimate{radius, 1e-8 * radius}.rounded(6);
  }
}

std::optional<double> table_radius_of_convergence(const FilterTable& table) {
  // The series holds to k × support = 40, beyond which a table's round-off decides the zeros.
  const double k_max = 40 / table.support;
  const filters::WorkingPrecision precision(60);
  const auto radius = [&](const FilterTable& rows) {
    const std::vector<long double> a = RadialRule(rows, rows.w, k_max).series(80);
    return a[0] == 0 ? 0 : nearest_zero(EvenSeries(a.begin(), a.end()));
  };
  const double all = radius(table);
  if (all > k_max) return {};
  return from_rows(all, radius(thinned(table)), 1e-8 * all).rounded(6);
}

}  // namespace

Advice advise(const FilterTable& table, const AdviceOptions& options) {
  check_advice_options(options);
  if (options.support) throw InputError("a table has its own support");
  Advice advice;
  advice.k_searched = search_reach / table.support;
  const SampledTransform w_hat(table, &FilterTable::w, advice.k_searched);
  const SampledTransform phi_hat(table, &FilterTable::phi, advice.k_searched);
  advice.reason = table_fault(table);
  advice.admissible = advice.reason.empty();
  scan_transforms(
      phi_hat, [&](double k) { return w_hat(k) * phi_hat(k); }, advice);
  advice.radius_of_convergence = table_radius_of_convergence(table);
  measure_lattice(table, options, advice);
  return advice;
}

Advice advise(std::string_view kernel, int dim, int order, const AdviceOptions& options) {
  check_advice_options(options);
  const filters::Kernel w = filters::find_kernel(kernel, dim, options.support);
  filters::require_range("order", order, 0, 100);
  if (w.unbounded && options.support) {  // a Gaussian that is cut off exists only as a table
    return advise(filters::make_table(kernel, dim, order, options.support),
                  {.h_ratio = options.h_ratio, .tolerance = options.tolerance});
  }
  Advice advice;
  try {
    require_order(w, order, filters::Need::continuous_gradient);
    advice.admissible = true;
  } catch (const InputError& too_rough) {
    advice.reason = too_rough.what();
  }
  measure_series(w, order, advice);
  if (advice.admissible) {
    measure_lattice(filters::make_table(kernel, dim, order, options.support), options, advice);
  }
  return advice;
}

}  // namespace sphi::spectral
