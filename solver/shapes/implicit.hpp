#pragma once

#include <mutex>

#include "solver/shapes/box_tree.hpp"
#include "solver/shapes/jet.hpp"
#include "solver/shapes/region.hpp"

namespace sphi::solver {

/// A shape that knows what it contains, and whose surface must be sought: first on a grid, and
/// from there by bisection and Newton's method.
class ImplicitRegion : public Region {
 public:
  using Region::Region;

  /// Of the surface within a few spacings of the domain.
  std::vector<Foot> feet(const Point& x, double reach) const final;
  std::vector<SurfaceSample> surface(const Box& window) const final;

  /// The surface between two points.
  SurfaceSample between(Point inside, Point outside) const;

  /// The surface within `range` of x along a normal that points roughly out of it.
  std::optional<SurfaceSample> along(const Point& x, const Point& normal, double range) const;

  /// The point nearest to x on the edge or corner in which the faces of these points meet, if that
  /// is within `range` of them.
  std::optional<Foot> meeting_point(std::vector<SurfaceSample> faces, const Point& x,
                                    double range) const;

  /// Whether curvatures should be smoothed over about Δx.
  virtual bool is_rough() const { return false; }

 private:
  /// A smooth function that is constant on the surface between two points which all but touch.
  virtual Jet level(const Point& inside, const Point& outside) const = 0;

  std::vector<SurfaceSample> faces_near(const Point& x, double reach) const;
  Tensor mean_curvature(const SurfaceSample& point) const;
  bool slide_to_foot(SurfaceSample& point, const Point& x) const;

  // Points all over the surface, found when they are first needed.
  mutable std::once_flag seeded_;
  mutable std::vector<SurfaceSample> seeds_;
  mutable BoxTree seed_tree_;
};

}  // namespace sphi::solver
