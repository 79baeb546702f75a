#include "validation/curve.hpp"

#include <algorithm>
#include <boost/math/statistics/linear_regression.hpp>
#include <cmath>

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
