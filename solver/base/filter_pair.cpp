#include "solver/base/filter_pair.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sphi/error.hpp>

#include "filters/table/interpolate.hpp"

namespace sphi::solver {
namespace {

Profile fit_values(const filters::FilterTable& table, const std::vector<double>& column, double h) {
  return Profile::fit([&](double q) { return filters::interpolate(table.q, column, q); },
                      table.support, h, std::pow(h, -table.dim));
}

Profile fit_slope(const filters::FilterTable& table, const std::vector<double>& derivative,
                  double h, const char* name) {
  const double peak = std::abs(std::ranges::max(derivative, {}, [](double v) { return v * v; }));
  if (std::abs(derivative[0]) > 1e-8 * peak) {
    throw InputError(fmt::format(
        "the table of {} has {} = {:g} at q = 0, where it must be 0 for a continuous gradient",
        table.kernel, name, derivative[0]));
  }
  const auto q = std::span(table.q).subspan(1);
  std::vector<double> slope(q.size());
  for (std::size_t k = 0; k < q.size(); ++k) slope[k] = derivative[k + 1] / q[k];
  return Profile::fit([&](double at) { return filters::interpolate(q, slope, at); }, table.support,
                      h, std::pow(h, -table.dim - 2));
}

}  // namespace

FilterPair FilterPair::from(const filters::FilterTable& table, double h, bool deconvolve) {
  const Profile w = fit_values(table, table.w, h);
  const Profile w_slope = fit_slope(table, table.dw_dq, h, "dw_dq");
  if (!deconvolve) return {h, w.radius, w, w_slope, w, w_slope};
  return {h,
          w.radius,
          w,
          w_slope,
          fit_values(table, table.phi, h),
          fit_slope(table, table.dphi_dq, h, "dphi_dq")};
}

double FilterPair::deviation(int dim) const {
  return std::sqrt(std::abs(w.moment(dim, 2) / w.moment(dim, 0)) / dim);
}

FilterPair FilterPair::narrowed_w(int dim, double shrink) const {
  const auto narrowed = [&](Profile profile, int power) {
    profile.radius *= shrink;
    for (double& coefficient : profile.coefficients) coefficient /= std::pow(shrink, power);
    return profile;
  };
  const Profile W = narrowed(w, dim);
  const Profile W_slope = narrowed(w_slope, dim + 2);
  return {shrink * h, W.radius, W, W_slope, W, W_slope};
}

}  // namespace sphi::solver
