#include "spectral/sampled_transform.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numbers>

#include <fftw3.h>
#include <fmt/format.h>
#include <boost/math/quadrature/gauss.hpp>

#include <sphi/error.hpp>

#include "filters/table/interpolate.hpp"
#include "spectral/fftw_lock.hpp"

namespace sphi::spectral {
namespace {

/// The integral of f over the plane at x = 0, dx, …, the support. Its transform in 1D is f's own
/// along an axis.
std::vector<double> projection(const FilterTable& table, const std::vector<double>& column,
                               std::size_t intervals) {
  const double dx = table.support / static_cast<double>(intervals);
  const auto f = [&](double q) { return filters::interpolate(table.q, column, q); };
  std::vector<double> p(intervals + 1);
  if (table.dim == 1) {
    for (std::size_t i = 0; i <= intervals; ++i) p[i] = f(i * dx);
    p.back() /= 2;  // midway up any step at the edge
  } else if (table.dim == 2) {
    for (std::size_t i = 0; i < intervals; ++i) {
      for (std::size_t j = 0; j <= i && i * i + j * j < intervals * intervals; ++j) {
        const double sample = f(std::hypot(i, j) * dx) * dx;
        p[i] += j == 0 ? sample : 2 * sample;
        if (j < i) p[j] += 2 * sample;
      }
    }
  } else {
    const auto ring = [&](double q) { return 2 * std::numbers::pi * q * f(q); };
    for (std::size_t i = intervals; i-- > 0;) {
      p[i] = p[i + 1] +
             boost::math::quadrature::gauss<double, 7>::integrate(ring, i * dx, (i + 1) * dx);
    }
  }
  return p;
}

/// The discrete transform of an even sequence, from its first half and in place.
void cosine_transform(std::vector<double>& x) {
  std::unique_lock lock(fftw_planner_mutex());
  fftw_plan plan =
      fftw_plan_r2r_1d(static_cast<int>(x.size()), x.data(), x.data(), FFTW_REDFT00, FFTW_ESTIMATE);
  if (plan == nullptr) throw RunError("FFTW could not plan a cosine transform");
  lock.unlock();
  fftw_execute(plan);
  lock.lock();
  fftw_destroy_plan(plan);
}

}  // namespace

SampledTransform::SampledTransform(const FilterTable& table,
                                   std::vector<double> FilterTable::*column, double k_max) {
  require_rows(table, 12);
  const std::size_t intervals = table.dim == 2 ? 768 : 2048;
  const double dx = table.support / static_cast<double>(intervals);
  if (k_max * dx > 3) {
    throw InputError(fmt::format("with a support of {}, a table's transform reaches k = {:.3g}",
                                 table.support, 3 / dx));
  }
  // Zeros beyond the support bring the wavenumbers close enough to interpolate to round-off.
  constexpr std::size_t padding = 256;
  std::vector<double> x = projection(table, table.*column, intervals);
  x.resize(padding * intervals + 1);
  cosine_transform(x);
  const double dk = std::numbers::pi / (padding * table.support);
  for (std::size_t m = 0; m * dk < k_max + 8 * dk; ++m) {
    k_.push_back(m * dk);
    values_.push_back(x[m] * dx);
  }

  // Quadrature shows the error of the sampling, and half of the rows that of the table.
  const RadialRule all_rows(table, table.*column, k_max);
  const FilterTable half = thinned(table);
  const RadialRule half_rows(half, half.*column, k_max);
  double difference = 2e-15 * all_rows.size();
  const int probes = 16 + static_cast<int>(k_max * table.support);
  for (int probe = 0; probe <= probes; ++probe) {
    const double k = k_max * probe / probes;
    const double direct = all_rows.transform(k);
    difference = std::max({difference, std::abs(direct - filters::interpolate(k_, values_, k)),
                           std::abs(direct - half_rows.transform(k))});
  }
  error_ = error_margin * difference;
}

Estimate SampledTransform::operator()(double k) const {
  return {filters::interpolate(k_, values_, k), error_};
}

Estimate operator*(const Estimate& a, const Estimate& b) {
  return {a.value * b.value,
          std::abs(a.value) * b.error + std::abs(b.value) * a.error + a.error * b.error};
}

}  // namespace sphi::spectral
