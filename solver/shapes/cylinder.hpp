#pragma once

#include "solver/shapes/region.hpp"

namespace sphi::solver {

class CylinderRegion final : public Region {
 public:
  CylinderRegion(Cylinder cylinder, const Domain& domain);

  bool contains(const Point& x) const override;
  std::vector<Foot> feet(const Point& x, double reach) const override;
  /// Rings of equal pieces, on the side and on the ends.
  std::vector<SurfaceSample> surface(const Box& window) const override;
  Box bounds(const Box& window) const override;

 private:
  Point from_, axis_;
  double length_, radius_;
};

}  // namespace sphi::solver
