#include "solver/shapes/region.hpp"

#include "solver/shapes/box.hpp"
#include "solver/shapes/formula.hpp"
#include "solver/shapes/point_cloud.hpp"
#include "solver/shapes/sphere.hpp"

namespace sphi::solver {

Lattice Region::lattice(Box window, bool outside) const {
  const Box fitted = fitted_box(window);
  const Box around = bounds(window);
  for (int a = 0; a < domain_.dim && !outside; ++a) {
    window.min[a] = std::max(window.min[a], around.min[a]);
    window.max[a] = std::min(window.max[a], around.max[a]);
  }
  return Lattice(fitted, domain_.dim, domain_.spacing).over(window);
}

std::shared_ptr<const Region> make_region(const Shape& shape, const Domain& domain,
                                          std::vector<Point> points) {
  if (const auto* box = std::get_if<Box>(&shape)) return std::make_shared<BoxRegion>(*box, domain);
  if (const auto* sphere = std::get_if<Sphere>(&shape)) {
    return std::make_shared<SphereRegion>(*sphere, domain);
  }
  if (const auto* formula = std::get_if<Field>(&shape)) {
    return std::make_shared<FormulaRegion>(*formula, domain);
  }
  if (points.empty()) points = read_positions(std::get<std::filesystem::path>(shape), domain);
  return std::make_shared<PointCloudRegion>(std::move(points), domain);
}

}  // namespace sphi::solver
