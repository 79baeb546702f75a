#pragma once

#include <vector>

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// A flat convex piece of a surface in 3D. Its corners go anticlockwise round its normal.
struct Facet {
  std::vector<Point> corners;
  Point normal;

  /// Negative where a surface folds back.
  double area() const;
  Point centroid() const;
  Box bounds() const;
  /// The lowest and the highest of (corner − origin)·direction.
  std::pair<double, double> span(const Point& origin, const Point& direction) const;
  /// The part where (x − origin)·direction ≤ 0. It may have no corners.
  Facet below(const Point& origin, const Point& direction) const;
  /// The point of the facet that is nearest to x.
  Point nearest(const Point& x) const;
};

/// From 0 to 5: which of +x, −x, +y, … a normal is nearest to.
int facing_of(const Point& normal);

}  // namespace sphi::solver
