#include "solver/shapes/point_cloud.hpp"

#include <numbers>
#include <sphi/error.hpp>

namespace sphi::solver {

namespace {

/// The radius over which a file's particles are smoothed into a body, in spacings.
constexpr double body_radius = 2.5;

double body_weight(double distance_in_spacings) {
  return std::pow(std::max(1 - std::pow(distance_in_spacings / body_radius, 2), 0.0), 4);
}

}  // namespace

std::vector<Point> read_positions(const ParticleFile& file, const Domain& domain, Role role) {
  std::vector<Point> points = read_particle_rows(file, domain.dim, role).vectors("xyz", domain.dim);
  if (points.empty()) throw InputError(file.path.string() + ": holds no particle");
  for (Point& x : points) x = domain.wrap(file.placed(x));
  return points;
}

PointCloudRegion::PointCloudRegion(std::vector<Point> points, const Domain& domain)
    : ImplicitRegion(domain), points_(std::move(points)), images_(points_) {
  halo_.build(domain, images_, body_radius * domain.spacing);
}

/// Whether the particles' smoothed density is above half that of a full lattice, which puts a flat
/// surface half a spacing beyond the last layer.
bool PointCloudRegion::contains(const Point& unwrapped) const {
  const Point x = domain().wrap(unwrapped);
  // The integral of body_weight over space, by dimension.
  constexpr std::array<double, 3> integral{256.0 / 315, std::numbers::pi / 5,
                                           512 * std::numbers::pi / 3465};
  double density = 0;
  halo_.grid().for_each_candidate(x, [&](std::uint32_t slot) {
    density += body_weight(norm(x - images_[halo_.grid().order()[slot]]) / domain().spacing);
  });
  return density > integral[domain().dim - 1] * std::pow(body_radius, domain().dim) / 2;
}

Jet PointCloudRegion::level(const Point& inside, const Point& /*outside*/) const {
  const Point x = domain().wrap(inside);
  const double scale = 1 / std::pow(body_radius * domain().spacing, 2);
  Jet density;
  halo_.grid().for_each_candidate(x, [&](std::uint32_t slot) {
    const Point r = x - images_[halo_.grid().order()[slot]];
    const double s = 1 - scale * dot(r, r);
    if (s <= 0) return;
    const Jet base{s, -2 * scale * r, -2 * scale * Tensor::identity(domain().dim)};
    density = density + base.chain(s * s * s * s, 4 * s * s * s, 12 * s * s);
  });
  return density;
}

}  // namespace sphi::solver
