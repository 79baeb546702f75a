#pragma once

#include <optional>
#include <vector>

#include "solver/case/shape.hpp"
#include "solver/neighbors/halo.hpp"
#include "solver/particles/lattice.hpp"

namespace sphi::solver {

/// The geometry of a Shape in a domain.
class Region {
 public:
  /// Reads the shape's file, if it has one and its `points` are not given. Throws InputError.
  Region(Shape shape, const Domain& domain, std::vector<Point> points = {});

  bool contains(const Point& x) const;

  /// Points just across the surface from x, which is on either side: one for each face that may be
  /// the nearest. A curved or given surface is sought no further than `reach`.
  std::vector<Point> crossings(const Point& x, double reach) const;

  /// The lattice that fits the shape best, over the part of `window` that the shape may hold, or
  /// with `outside` over all of it.
  Lattice lattice(Box window, bool outside = false) const;

  /// The lattice of a block. A box keeps all of its own, even beyond the domain.
  Lattice fluid_lattice() const;

  /// The particles of a file; empty for other shapes.
  const std::vector<Point>& points() const { return points_; }

 private:
  std::vector<Point> box_crossings(const Box& box, const Point& x) const;
  std::optional<Point> nearest_crossing(const Point& x, double reach) const;
  double distance_along(const Point& x, const Point& direction, double reach) const;
  bool spans_period(const Box& box, int axis) const;
  bool is_among_points(const Point& x) const;

  Shape shape_;
  Domain domain_;
  std::vector<Point> points_;
  std::vector<Point> images_;
  Halo halo_;
};

}  // namespace sphi::solver
