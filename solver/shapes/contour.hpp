#pragma once

#include <cstdint>
#include <map>

#include "solver/shapes/facet.hpp"
#include "solver/shapes/implicit.hpp"
#include "solver/shapes/outline.hpp"

namespace sphi::solver {

/// Where the edges of a grid that is finer than Δx cut the surface of an implicit shape.
class Contour {
 public:
  /// The grid covers the window, and closes on itself along periodic axes.
  Contour(const ImplicitRegion& shape, const Box& window);

  std::vector<SurfaceSample> points() const;

  /// In 2D, by marching squares. An outline goes on across periodic edges.
  std::vector<std::vector<OutlineLink>> outlines() const;

  /// In 3D, by dual contouring (Ju et al. 2002), which keeps sharp edges. They cover one period
  /// and a little more.
  std::vector<Facet> facets() const;

 private:
  using Node = std::array<std::int64_t, 3>;

  /// On the edge from a node to the next along an axis.
  struct Cut {
    Node node;
    int axis;
    bool from_inside;
    SurfaceSample point;
  };

  Point position(const Node& node) const;
  /// The index of a node, and of the cell above it; none beyond the grid.
  std::optional<std::size_t> index(Node node) const;
  /// The periodic image of x that is nearest to `near`.
  Point image_near(Point x, const Point& near) const;
  /// The four cells round a cut, anticlockwise as seen from outside; none at the end of the grid.
  std::vector<std::size_t> cells_around(const Cut& cut) const;
  std::map<std::size_t, Point> cell_vertices() const;
  std::vector<std::optional<std::size_t>> successors() const;
  void join(const SurfaceSample& from, const SurfaceSample& to, int halvings,
            std::vector<OutlineLink>& links) const;

  const ImplicitRegion& shape_;
  const Domain& domain_;
  Point origin_{}, step_{};
  Node nodes_{1, 1, 1};
  std::vector<Cut> cuts_;
};

}  // namespace sphi::solver
