#pragma once

#include "solver/boundaries/face.hpp"
#include "solver/boundaries/point_search.hpp"

namespace sphi::solver {

class Solids;

/// A piece of a face, about Δx across.
struct Patch : Face {
  double area = 0;
};

/// The surface of the union of the walls, within a spacing of the domain.
class WallSurface {
 public:
  explicit WallSurface(const Solids& solids);

  std::span<const Patch> patches() const { return patches_; }

  /// Whether a wall's dummies lie under its patches. Those of a box lie on its lattice.
  bool has_columns(std::size_t wall) const { return has_columns_[wall] != 0; }

  /// Each face within two spacings of x once, by its nearest patch, and the nearest first. Across a
  /// periodic edge it is the image.
  std::vector<Face> faces_near(const Point& x) const;

  /// Whether two faces meet in a corner that is hollow as the fluid sees it.
  static bool are_concave(const Face& a, const Face& b) {
    const double low = std::min(a.height(b.x), b.height(a.x));
    return std::max(a.height(b.x), b.height(a.x)) > std::max(-4 * low, 0.0);
  }

 private:
  std::vector<Patch> find_patches(const Solids& solids);

  std::vector<char> has_columns_;
  std::vector<Patch> patches_;
  PointSearch search_;
};

}  // namespace sphi::solver
