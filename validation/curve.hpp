#pragma once

#include <vector>

namespace sphi::validation {

/// Samples of y(x).
struct Curve {
  std::vector<double> x{}, y{};

  void add(double new_x, double new_y) {
    x.push_back(new_x);
    y.push_back(new_y);
  }
};

// These need x in rising order.

/// y between samples, linearly; not a number outside them.
double value_at(const Curve& curve, double x);

/// The x at which y first reaches the level; not a number if it never does.
double first_reaches(const Curve& curve, double level);

/// The samples from x = `from` to `to`.
Curve between(const Curve& curve, double from, double to);

/// Their mean.
double mean_between(const Curve& curve, double from, double to);

/// The mean of the samples within `half_width` of each one.
Curve smoothed(const Curve& curve, double half_width);

/// The root mean square of curve − reference, at those of the reference's samples that it spans.
double rms_difference(const Curve& curve, const Curve& reference);

/// The slope of the least-squares line through the samples within `half_width` of each one, where
/// that window fits into the curve.
Curve smoothed_slope(const Curve& curve, double half_width);

}  // namespace sphi::validation
