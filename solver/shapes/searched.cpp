#include "solver/shapes/searched.hpp"

namespace sphi::solver {

/// How far the surface is along a ray; infinite if it is beyond reach.
double SearchedRegion::distance_along(const Point& x, const Point& direction, double reach) const {
  const bool side = contains(x);
  const double stride = domain().spacing / 2;
  double near = 0;
  while (contains(x + (near + stride) * direction) == side) {
    near += stride;
    if (near > reach) return Box::far;
  }
  double beyond = near + stride;
  while (beyond - near > 1e-5 * domain().spacing) {
    const double middle = (near + beyond) / 2;
    (contains(x + middle * direction) == side ? near : beyond) = middle;
  }
  return beyond;
}

/// A pattern search over directions. It needs only contains(), so a formula need not be smooth.
std::vector<Point> SearchedRegion::crossings(const Point& x, double reach) const {
  Point best{};
  double distance = Box::far;
  const auto improves = [&](const Point& direction) {
    const double found = distance_along(x, direction, std::min(reach, distance));
    if (found >= distance) return false;
    distance = found;
    best = direction;
    return true;
  };
  for_each_offset(domain().dim, 1, [&](const Point& offset) {
    if (norm(offset) > 0) improves(unit(offset));
  });
  if (distance == Box::far) return {};
  for (int halvings = 1; halvings <= 7; ++halvings) {
    const double turn = std::ldexp(1.0, -halvings);
    for (int a = 0; a < domain().dim; ++a) {
      Point axis{};
      axis[a] = turn;
      if (!improves(unit(best + axis))) improves(unit(best - axis));
    }
  }
  return {x + distance * best};
}

}  // namespace sphi::solver
