#include "solver/case/polygon_faults.hpp"

#include <fmt/format.h>

namespace sphi::solver {
namespace {

/// 1 if x is left of the line from a to b, −1 if it is right of it, and 0 if it is on it.
int side_of_line(const Point& a, const Point& b, const Point& x) {
  const double area = cross(b - a, x - a)[2];
  if (area * area <= 1e-24 * dot(b - a, b - a) * dot(x - a, x - a)) return 0;
  return area > 0 ? 1 : -1;
}

bool segments_touch(const Point& a, const Point& b, const Point& c, const Point& d) {
  for (int axis = 0; axis < 2; ++axis) {
    if (std::max(a[axis], b[axis]) < std::min(c[axis], d[axis])) return false;
    if (std::max(c[axis], d[axis]) < std::min(a[axis], b[axis])) return false;
  }
  return side_of_line(a, b, c) * side_of_line(a, b, d) <= 0 &&
         side_of_line(c, d, a) * side_of_line(c, d, b) <= 0;
}

}  // namespace

std::optional<std::string> polygon_fault(const std::vector<Point>& vertices) {
  const std::size_t count = vertices.size();
  if (count < 3) return fmt::format("a polygon needs at least 3 vertices, not {}", count);
  const auto at = [&](std::size_t k) { return vertices[k % count]; };
  const auto name = [&](std::size_t k) {
    return fmt::format("vertex {} ({:g}, {:g})", k % count + 1, at(k)[0], at(k)[1]);
  };
  for (std::size_t k = 0; k < count; ++k) {
    if (at(k) == at(k + 1)) return name(k + 1) + " repeats the one before it";
  }
  for (std::size_t k = 0; k < count; ++k) {
    if (side_of_line(at(k), at(k + 1), at(k + 2)) == 0 &&
        dot(at(k + 1) - at(k), at(k + 2) - at(k + 1)) < 0) {
      return "the polygon has no area at " + name(k + 1) + ", where it turns straight back";
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = i + 2; j < (i == 0 ? count - 1 : count); ++j) {
      if (!segments_touch(vertices[i], vertices[i + 1], vertices[j], at(j + 1))) continue;
      return fmt::format(
          "the polygon crosses or touches itself: the side after {} meets the side after {}",
          name(i), name(j));
    }
  }
  return std::nullopt;
}

}  // namespace sphi::solver
