#pragma once

#include <optional>
#include <span>

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// A wall's surface near one of its points.
struct Face {
  Point x;
  Point normal;        ///< out of the wall
  Tensor curvature{};  ///< ∇n
  std::size_t wall = 0;

  /// Of y above the tangent plane.
  double height(const Point& y) const { return dot(y - x, normal); }
  /// The part of y − x in the tangent plane.
  Point along(const Point& y) const { return y - x - height(y) * normal; }

  /// The same face a short step t along itself: at x + t − ½ (t·∇n t) n.
  Face moved(const Point& t) const {
    const Point turn = curvature * t;
    return {x + t - dot(t, turn) / 2 * normal, unit(normal + turn), curvature, wall};
  }
};

/// Two unit vectors across a normal. Those beyond the dimension are zero.
std::array<Point, 2> tangents(const Point& normal, int dim);

/// The nearest point to x that is on or above the plane of each of a few faces, if there is one.
std::optional<Point> nearest_above(const Point& x, std::span<const Face> faces);

/// Whether y lies in the wedge between the normals of two faces, behind the line where they meet.
bool is_behind_corner(const Point& y, const Face& a, const Face& b);

}  // namespace sphi::solver
