#pragma once

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// The v with T v = b, by Cramer's rule.
inline Point solve_linear(const Tensor& T, const Point& b) {
  const auto& [r0, r1, r2] = T.row;
  return 1 / dot(r0, cross(r1, r2)) *
         (b[0] * cross(r1, r2) + b[1] * cross(r2, r0) + b[2] * cross(r0, r1));
}

/// P T P for a symmetric T, with P = I − n ⊗ n.
inline Tensor tangential_part(const Tensor& T, const Point& n) {
  const Point Tn = T * n;
  return T - Tensor::outer(n, Tn) - Tensor::outer(Tn, n) + dot(n, Tn) * Tensor::outer(n, n);
}

/// A unit vector at right angles to n; along an axis, if n is.
inline Point perpendicular_to(const Point& n) {
  int least = 0;
  for (int a = 1; a < 3; ++a) {
    if (std::abs(n[a]) < std::abs(n[least]) - 1e-3) least = a;
  }
  return unit(Tensor::identity(3).row[least] - n[least] * n);
}

inline Point nearest_on_segment(const Point& from, const Point& to, const Point& x) {
  const Point along = to - from;
  const double share = dot(x - from, along) / dot(along, along);
  if (!(share > 0)) return from;
  return share < 1 ? from + share * along : to;
}

}  // namespace sphi::solver
