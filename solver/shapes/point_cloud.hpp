#pragma once

#include "solver/files/particle_rows.hpp"
#include "solver/shapes/implicit.hpp"
#include "solver/space/halo.hpp"

namespace sphi::solver {

/// The body that some particles at the spacing Δx make up.
class PointCloudRegion final : public ImplicitRegion {
 public:
  PointCloudRegion(std::vector<Point> points, const Domain& domain);

  bool contains(const Point& unwrapped) const override;
  std::span<const Point> points() const override { return points_; }

  /// Its curvature is a mean, since the exact one ripples with the particles.
  bool is_rough() const override { return true; }

 private:
  Jet level(const Point& inside, const Point& outside) const override;

  std::vector<Point> points_;
  std::vector<Point> images_;
  Halo halo_;
};

/// The positions in a particle file, wrapped into the box. Throws InputError.
std::vector<Point> read_positions(const ParticleFile& file, const Domain& domain,
                                  Role role = Role::wall);

}  // namespace sphi::solver
