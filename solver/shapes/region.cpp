#include "solver/shapes/region.hpp"

#include "solver/shapes/box.hpp"
#include "solver/shapes/cylinder.hpp"
#include "solver/shapes/formula.hpp"
#include "solver/shapes/mesh.hpp"
#include "solver/shapes/mesh_file.hpp"
#include "solver/shapes/periodic.hpp"
#include "solver/shapes/point_cloud.hpp"
#include "solver/shapes/polygon.hpp"
#include "solver/shapes/sphere.hpp"

namespace sphi::solver {

Region::Region(const Domain& domain) : domain_(domain), overshoot_(1e-9 * domain.spacing) {
  for (int a = 0; a < domain.dim; ++a) {
    const double largest = std::max(std::abs(domain.box.min[a]), std::abs(domain.box.max[a]));
    overshoot_ = std::max(overshoot_, 8 * std::numeric_limits<double>::epsilon() * largest);
  }
}

bool Region::is_within(const Box& window, const Point& x) const {
  // Both sides move down, so that a point on a periodic edge counts once in spite of round-off.
  for (int a = 0; a < domain_.dim; ++a) {
    if (x[a] < window.min[a] - overshoot_ || x[a] >= window.max[a] - overshoot_) return false;
  }
  return true;
}

std::optional<NearestPoint> Region::nearest(const Point& x, double reach) const {
  const std::vector<Foot> all = feet(x, reach);
  if (all.empty()) return std::nullopt;
  const Foot foot = std::ranges::min(all, {}, [&](const Foot& f) { return norm(x - f.x); });
  const Point offset = x - foot.x;
  if (norm(offset) > reach) return std::nullopt;
  const double distance = contains(x) ? -norm(offset) : norm(offset);
  const bool on_edge = norm(cross(offset, foot.normal)) > 4 * overshoot_;
  return NearestPoint{foot.x, on_edge ? 1 / distance * offset : foot.normal, distance};
}

std::vector<Point> Region::crossings(const Point& x, double reach) const {
  const double step = contains(x) ? overshoot_ : -overshoot_;
  std::vector<Point> across;
  for (const Foot& foot : feet(x, reach)) across.push_back(foot.x + step * foot.normal);
  return across;
}

Lattice Region::lattice(Box window, bool outside) const {
  const Box around = bounds(window);
  for (int a = 0; a < domain_.dim; ++a) {
    const bool low = around.min[a] < window.min[a];
    const bool high = around.max[a] > window.max[a];
    if (!domain_.periodic[a] || low == high) continue;
    const double shift = around.center()[a] - window.center()[a];
    window.min[a] += shift;
    window.max[a] += shift;
  }
  const Box fitted = fitted_box(window);
  for (int a = 0; a < domain_.dim && !outside; ++a) {
    window.min[a] = std::max(window.min[a], around.min[a]);
    window.max[a] = std::min(window.max[a], around.max[a]);
  }
  return Lattice(fitted, domain_.dim, domain_.spacing).over(window);
}

std::shared_ptr<const Region> make_region(const Shape& shape, const Domain& domain,
                                          std::vector<Point> file_points) {
  if (const auto* box = std::get_if<Box>(&shape)) {
    const auto region = std::make_shared<BoxRegion>(*box, domain);
    return with_images(region, region->repeats());
  }
  if (const auto* sphere = std::get_if<Sphere>(&shape)) {
    return with_images(std::make_shared<SphereRegion>(*sphere, domain), domain.periodic);
  }
  if (const auto* cylinder = std::get_if<Cylinder>(&shape)) {
    return with_images(std::make_shared<CylinderRegion>(*cylinder, domain), domain.periodic);
  }
  if (const auto* polygon = std::get_if<Polygon>(&shape)) {
    return with_images(std::make_shared<PolygonRegion>(*polygon, domain), domain.periodic);
  }
  if (const auto* formula = std::get_if<Field>(&shape)) {
    return std::make_shared<FormulaRegion>(*formula, domain);
  }
  if (const auto* mesh = std::get_if<MeshFile>(&shape)) {
    if (file_points.empty()) file_points = read_mesh(*mesh, domain);
    return with_images(std::make_shared<MeshRegion>(std::move(file_points), mesh->path, domain),
                       domain.periodic);
  }
  if (file_points.empty()) file_points = read_positions(std::get<ParticleFile>(shape), domain);
  return std::make_shared<PointCloudRegion>(std::move(file_points), domain);
}

}  // namespace sphi::solver
