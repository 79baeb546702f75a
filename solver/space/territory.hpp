#pragma once

#include "solver/space/bounds.hpp"
#include "solver/space/route.hpp"

namespace sphi::solver {

/// A box in which a rank needs to know the fluid. It stands for its periodic images too.
class Territory {
 public:
  /// Within `reach` of the points.
  Territory(const Domain& domain, std::span<const Point> points, double reach);

  /// Grows to hold what is within the reach and `more` of x.
  void include(const Point& x, double more = 0);

  /// The periodic image of x that is nearest to the box.
  Point nearest_image(Point x) const;
  bool holds(const Point& x) const { return meets(box_, {x, x}); }
  const Box& box() const { return box_; }

  /// Takes each point to the other ranks whose territories hold it, or also to its own.
  Route route(const Exchange& exchange, std::span<const Point> points, bool to_self = false) const;

 private:
  bool meets(const Box& first, const Box& second) const;

  Domain domain_;
  double reach_;
  Box box_;
};

/// The points, and after them those of other ranks that may lie within `reach` of one.
std::vector<Point> with_foreign_points(const Domain& domain, std::vector<Point> points,
                                       double reach, const Exchange& exchange);

}  // namespace sphi::solver
