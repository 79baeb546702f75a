#include "solver/boundaries/face.hpp"

namespace sphi::solver {
namespace {

/// The nearest point to x on all the planes whose bits are set, unless they are nearly dependent.
std::optional<Point> nearest_on_planes(Point x, std::span<const Face> faces, unsigned chosen) {
  Tensor free = Tensor::identity(3);
  for (std::size_t f = 0; f < faces.size(); ++f) {
    if (((chosen >> f) & 1U) == 0) continue;
    const Point way = free * faces[f].normal;
    const double square = dot(way, way);
    if (square < 1e-6) return std::nullopt;
    x = x - faces[f].height(x) / square * way;
    free = free - 1 / square * Tensor::outer(way, way);
  }
  return x;
}

}  // namespace

std::array<Point, 2> tangents(const Point& normal, int dim) {
  if (dim == 1) return {};
  if (dim == 2) return {Point{-normal[1], normal[0], 0}, Point{}};
  const Point first =
      unit(cross(normal, std::abs(normal[2]) < 0.9 ? Point{0, 0, 1} : Point{1, 0, 0}));
  return {first, cross(normal, first)};
}

std::optional<Point> nearest_above(const Point& x, std::span<const Face> faces) {
  std::optional<Point> nearest;
  for (unsigned chosen = 0; chosen < 1U << faces.size(); ++chosen) {
    const std::optional<Point> y = nearest_on_planes(x, faces, chosen);
    if (!y || (nearest && norm(*y - x) >= norm(*nearest - x))) continue;
    bool above = true;
    for (std::size_t f = 0; f < faces.size(); ++f) {
      above = above && (((chosen >> f) & 1U) != 0 || faces[f].height(*y) >= 0);
    }
    if (above) nearest = y;
  }
  return nearest;
}

/// Its foot on each plane is then below the other plane.
bool is_behind_corner(const Point& y, const Face& a, const Face& b) {
  const double cosine = dot(a.normal, b.normal);
  return a.height(y) < cosine * b.height(y) && b.height(y) < cosine * a.height(y);
}

}  // namespace sphi::solver
