#pragma once

#include "solver/shapes/region.hpp"

namespace sphi::solver {

/// A shape that knows only what it contains, and whose surface is found by a search.
class SearchedRegion : public Region {
 public:
  using Region::Region;

  std::vector<Point> crossings(const Point& x, double reach) const final;

 private:
  double distance_along(const Point& x, const Point& direction, double reach) const;
};

}  // namespace sphi::solver
