#pragma once

#include "solver/shapes/box_tree.hpp"
#include "solver/shapes/shells.hpp"

namespace sphi::solver {

/// What some shells enclose. Those that overlap are united. One that lies wholly in another is a
/// cavity, one in a cavity is solid again, and so on.
class MeshVolume {
 public:
  explicit MeshVolume(Shells shells);

  bool contains(const Point& x) const { return is_solid(shells_around(x)); }

  /// The parts of the triangles that have the solid on one side alone, as far as a step of `probe`
  /// to each side tells. Their normals point out of it.
  std::vector<Facet> exposed_facets(double probe) const;

 private:
  std::vector<std::size_t> shells_around(const Point& x) const;
  bool is_solid(const std::vector<std::size_t>& around) const;
  void find_nesting();
  std::vector<Facet> cut_by_others(std::size_t triangle, double probe) const;

  Shells shells_;
  BoxTree tree_;
  std::vector<std::vector<std::size_t>> outer_;  ///< the shells that wholly hold each
  std::vector<bool> is_cavity_;
};

}  // namespace sphi::solver
