#pragma once

#include "solver/shapes/outline.hpp"
#include "solver/shapes/region.hpp"

namespace sphi::solver {

/// A slight bend between short sides counts as part of a curve, and any other as a corner.
class PolygonRegion final : public Region {
 public:
  PolygonRegion(Polygon polygon, const Domain& domain);

  bool contains(const Point& x) const override;
  std::vector<Foot> feet(const Point& x, double reach) const override;
  std::vector<SurfaceSample> surface(const Box& window) const override;
  Box bounds(const Box& /*window*/) const override { return bounds_; }

 private:
  std::size_t before(std::size_t side) const { return (side + sides_.size() - 1) % sides_.size(); }
  std::size_t after(std::size_t side) const { return (side + 1) % sides_.size(); }
  Point normal_of(const OutlineArc& arc) const;
  double curvature_at(const OutlineArc& arc) const;

  std::vector<OutlineLink> sides_;
  Box bounds_;
};

}  // namespace sphi::solver
