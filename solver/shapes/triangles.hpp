#pragma once

#include <span>
#include <vector>

#include "solver/shapes/facet.hpp"

namespace sphi::solver {

/// Triangles that share their vertices.
struct Triangles {
  using Corners = std::array<std::size_t, 3>;

  /// One side of one triangle.
  struct Side {
    std::size_t low, high;  ///< its vertices
    std::size_t triangle;
    bool rises;  ///< the triangle goes from low to high
  };

  std::vector<Point> vertices;
  std::vector<Corners> corners;

  Facet facet(std::size_t triangle) const;

  /// Calls visit(sides) for each edge, with the sides that lie on it.
  template <class Visit>
  void for_each_edge(Visit visit) const {
    const std::vector<Side> all = sorted_sides();
    for (auto first = all.begin(); first != all.end();) {
      const auto end = std::find_if(first, all.end(), [&](const Side& side) {
        return side.low != first->low || side.high != first->high;
      });
      visit(std::span(first, end));
      first = end;
    }
  }

 private:
  std::vector<Side> sorted_sides() const;
};

/// Joins loose triangles, given by three corners each. It drops those that are given twice, and
/// closes cracks that are narrow beside both `spacing` and the triangles along them.
Triangles stitch_triangles(std::span<const Point> corners, double spacing);

}  // namespace sphi::solver
