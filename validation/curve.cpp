#include "validation/curve.hpp"

#include <algorithm>
#include <boost/math/statistics/linear_regression.hpp>
#include <cmath>
#include <numeric>

namespace sphi::validation {

double value_at(const Curve& curve, double x) {
  if (curve.x.empty() || x < curve.x.front() || x > curve.x.back()) return std::nan("");
  const auto k = std::ranges::lower_bound(curve.x, x) - curve.x.begin();
  if (curve.x[k] == x) return curve.y[k];
  return std::lerp(curve.y[k - 1], curve.y[k],
                   (x - curve.x[k - 1]) / (curve.x[k] - curve.x[k - 1]));
}

double first_reaches(const Curve& curve, double level) {
  const auto found = std::ranges::find_if(curve.y, [&](double y) { return y >= level; });
  if (found == curve.y.end()) return std::nan("");
  const auto k = found - curve.y.begin();
  if (k == 0 || std::isnan(curve.y[k - 1])) return curve.x[k];
  return std::lerp(curve.x[k - 1], curve.x[k],
                   (level - curve.y[k - 1]) / (curve.y[k] - curve.y[k - 1]));
}

Curve between(const Curve& curve, double from, double to) {
  const auto first = std::ranges::lower_bound(curve.x, from) - curve.x.begin();
  const auto end = std::ranges::upper_bound(curve.x, to) - curve.x.begin();
  return {{curve.x.begin() + first, curve.x.begin() + end},
          {curve.y.begin() + first, curve.y.begin() + end}};
}

double mean_between(const Curve& curve, double from, double to) {
  const std::vector<double> y = between(curve, from, to).y;
  return std::accumulate(y.begin(), y.end(), 0.0) / static_cast<double>(y.size());
}

Curve smoothed(const Curve& curve, double half_width) {
  Curve means;
  for (const double x : curve.x) means.add(x, mean_between(curve, x - half_width, x + half_width));
  return means;
}

double rms_difference(const Curve& curve, const Curve& reference) {
  Curve squares = between(reference, curve.x.front(), curve.x.back());
  for (std::size_t k = 0; k < squares.x.size(); ++k) {
    squares.y[k] = std::pow(value_at(curve, squares.x[k]) - squares.y[k], 2);
  }
  return std::sqrt(mean_between(squares, curve.x.front(), curve.x.back()));
}

Curve smoothed_slope(const Curve& curve, double half_width) {
  Curve slope;
  for (const double x : curve.x) {
    if (x - half_width < curve.x.front() || x + half_width > curve.x.back()) continue;
    Curve window;
    for (std::size_t k = 0; k < curve.x.size(); ++k) {
      if (std::abs(curve.x[k] - x) <= half_width) window.add(curve.x[k], curve.y[k]);
    }
    if (window.x.size() < 2) continue;
    slope.add(x, boost::math::statistics::simple_ordinary_least_squares(window.x, window.y).second);
  }
  return slope;
}

}  // namespace sphi::validation
