#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace sphi::solver {

/// A point or vector outside the pair loops. Components beyond the dimension are zero.
using Point = std::array<double, 3>;

inline Point operator+(const Point& a, const Point& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Point operator-(const Point& a, const Point& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Point operator*(double s, const Point& a) { return {s * a[0], s * a[1], s * a[2]}; }
inline double dot(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline double norm(const Point& a) { return std::sqrt(dot(a, a)); }
inline Point unit(const Point& a) { return 1 / norm(a) * a; }
inline Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// A 3 × 3 matrix outside the pair loops, as rows.
struct Tensor {
  std::array<Point, 3> row{};

  /// (a ⊗ b)_ij = a_i b_j
  static Tensor outer(const Point& a, const Point& b) { return {{a[0] * b, a[1] * b, a[2] * b}}; }
  static Tensor identity(int dim) {
    Tensor I;
    for (int a = 0; a < dim; ++a) I.row[a][a] = 1;
    return I;
  }
};

inline Point operator*(const Tensor& T, const Point& v) {
  return {dot(T.row[0], v), dot(T.row[1], v), dot(T.row[2], v)};
}
inline Tensor operator*(double s, const Tensor& T) {
  return {{s * T.row[0], s * T.row[1], s * T.row[2]}};
}
inline Tensor operator+(const Tensor& A, const Tensor& B) {
  return {{A.row[0] + B.row[0], A.row[1] + B.row[1], A.row[2] + B.row[2]}};
}
inline Tensor operator-(const Tensor& A, const Tensor& B) { return A + -1 * B; }

/// The first `dim` numbers of a row as a Point, and back.
inline Point to_point(const double* row, int dim) {
  return {row[0], dim > 1 ? row[1] : 0, dim > 2 ? row[2] : 0};
}
inline void from_point(const Point& point, double* row, int dim) {
  row[0] = point[0];
  if (dim > 1) row[1] = point[1];
  if (dim > 2) row[2] = point[2];
}

/// Calls visit(offset) for each vector of whole numbers from −reach to reach on each axis.
template <class Visit>
void for_each_offset(int dim, int reach, Visit visit) {
  const std::array<int, 3> last{reach, dim > 1 ? reach : 0, dim > 2 ? reach : 0};
  for (int k = -last[2]; k <= last[2]; ++k) {
    for (int j = -last[1]; j <= last[1]; ++j) {
      for (int i = -last[0]; i <= last[0]; ++i) visit(Point{1.0 * i, 1.0 * j, 1.0 * k});
    }
  }
}

/// An axis-aligned box. It starts empty.
struct Box {
  static constexpr double far = std::numeric_limits<double>::infinity();
  Point min{far, far, far};
  Point max{-far, -far, -far};

  void include(const Point& x) { merge({x, x}); }
  void merge(const Box& other) {
    for (int a = 0; a < 3; ++a) {
      min[a] = std::min(min[a], other.min[a]);
      max[a] = std::max(max[a], other.max[a]);
    }
  }
  bool empty() const { return min[0] > max[0]; }
  Box widened(double margin, int dim) const {
    const Point by{margin, dim > 1 ? margin : 0, dim > 2 ? margin : 0};
    return {min - by, max + by};
  }
  Point size() const { return max - min; }
  Point center() const { return 0.5 * (min + max); }
};

struct Domain {
  int dim = 0;
  Box box;
  std::array<bool, 3> periodic{};
  double spacing = 0;  ///< Δx

  /// How many periods x lies beyond the box along an axis.
  double periods(double x, int axis) const {
    if (!periodic[axis] || (x >= box.min[axis] && x < box.max[axis])) return 0;
    return std::floor((x - box.min[axis]) / (box.max[axis] - box.min[axis]));
  }

  /// Whether x is within a margin of the box along every axis that is not periodic.
  bool holds(const Point& x, double margin) const {
    for (int a = 0; a < dim; ++a) {
      if (!periodic[a] && (x[a] < box.min[a] - margin || x[a] > box.max[a] + margin)) return false;
    }
    return true;
  }

  /// The periodic image of x that lies in the box.
  Point wrap(Point x) const {
    for (int a = 0; a < dim; ++a) x[a] -= periods(x[a], a) * (box.max[a] - box.min[a]);
    return x;
  }
};

}  // namespace sphi::solver
