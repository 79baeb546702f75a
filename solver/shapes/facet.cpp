#include "solver/shapes/facet.hpp"

#include "solver/shapes/algebra.hpp"

namespace sphi::solver {

double Facet::area() const {
  double twice = 0;
  for (std::size_t k = 2; k < corners.size(); ++k) {
    twice += dot(cross(corners[k - 1] - corners[0], corners[k] - corners[0]), normal);
  }
  return twice / 2;
}

Point Facet::centroid() const {
  Point moment{};
  double total = 0;
  for (std::size_t k = 2; k < corners.size(); ++k) {
    const Point a = corners[k - 1] - corners[0];
    const Point b = corners[k] - corners[0];
    const double weight = norm(cross(a, b));
    moment = moment + weight / 3 * (a + b);
    total += weight;
  }
  return total > 0 ? corners[0] + 1 / total * moment : corners[0];
}

Box Facet::bounds() const {
  Box box;
  for (const Point& corner : corners) box.include(corner);
  return box;
}

std::pair<double, double> Facet::span(const Point& origin, const Point& direction) const {
  double low = Box::far;
  double high = -Box::far;
  for (const Point& corner : corners) {
    low = std::min(low, dot(corner - origin, direction));
    high = std::max(high, dot(corner - origin, direction));
  }
  return {low, high};
}

Facet Facet::below(const Point& origin, const Point& direction) const {
  Facet part{{}, normal};
  part.corners.reserve(corners.size() + 1);
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Point& from = corners[k];
    const Point& to = corners[(k + 1) % corners.size()];
    const double start = dot(from - origin, direction);
    const double end = dot(to - origin, direction);
    if (start <= 0) part.corners.push_back(from);
    if (std::min(start, end) < 0 && std::max(start, end) > 0) {
      part.corners.push_back(from + start / (start - end) * (to - from));
    }
  }
  if (part.corners.size() < 3) part.corners.clear();
  return part;
}

Point Facet::nearest(const Point& x) const {
  Point best = x - dot(x - corners[0], normal) * normal;
  double least = Box::far;
  const Point* from = &corners.back();
  for (const Point& to : corners) {
    if (dot(cross(to - *from, x - *from), normal) < 0) {
      const Point on_side = nearest_on_segment(*from, to, x);
      const double square = dot(x - on_side, x - on_side);
      if (square < least) best = on_side;
      least = std::min(least, square);
    }
    from = &to;
  }
  return best;
}

int facing_of(const Point& normal) {
  int most = 0;
  for (int a = 1; a < 3; ++a) {
    if (std::abs(normal[a]) > std::abs(normal[most]) + 1e-3) most = a;
  }
  return 2 * most + (normal[most] < 0 ? 1 : 0);
}

}  // namespace sphi::solver
