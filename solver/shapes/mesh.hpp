#pragma once

#include <mutex>

#include "solver/shapes/mesh_volume.hpp"
#include "solver/shapes/region.hpp"

namespace sphi::solver {

/// The inside of a mesh of triangles.
class MeshRegion final : public Region {
 public:
  /// Three corners for each triangle. Throws InputError, naming the file, if there is no inside.
  MeshRegion(std::vector<Point> corners, const std::filesystem::path& file, const Domain& domain);

  bool contains(const Point& x) const override;
  /// The nearest point among the facets that face each of six ways.
  std::vector<Foot> feet(const Point& x, double reach) const override;
  std::vector<Point> crossings(const Point& x, double reach) const override;
  std::vector<SurfaceSample> surface(const Box& window) const override;
  std::span<const Point> file_points() const override { return corners_; }
  Box bounds(const Box& /*window*/) const override { return bounds_; }
  /// As for a box, so that a mesh of one is filled exactly.
  Box fitted_box(const Box& window) const override;

 private:
  struct Facing {
    std::vector<Facet> facets;
    BoxTree tree;
  };

  /// Found when first needed, which for a block is never.
  const std::array<Facing, 6>& facings() const;
  bool is_in_an_image(const Point& x) const;
  Point normal_at(const Point& x) const;

  std::vector<Point> corners_;
  Box bounds_;
  MeshVolume volume_;
  mutable std::once_flag found_facets_;
  mutable std::array<Facing, 6> facings_;
};

}  // namespace sphi::solver
