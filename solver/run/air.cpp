#include "solver/run/air.hpp"

#include "solver/base/parallel.hpp"
#include "solver/space/halo.hpp"

namespace sphi::solver {

bool touches_air(const Domain& domain, const Fields& fluid, const Solids& solids) {
  // No point among particles, even jittered ones, is this far from all of them.
  const double gap = 1.75 * domain.spacing;
  std::vector<Point> points(fluid.size());
  for (std::size_t i = 0; i < fluid.size(); ++i) points[i] = fluid.x(i);
  Halo halo;
  halo.build(domain, points, gap);
  const auto is_air = [&](const Point& x) {
    bool near_fluid = false;
    halo.grid().for_each_candidate(x, [&](std::uint32_t slot) {
      near_fluid = near_fluid || norm(x - points[halo.grid().order()[slot]]) < gap;
    });
    return !near_fluid && !solids.wall_at(x);
  };
  // The stride is shorter than any wall is thick.
  const auto meets_wall = [&](const Point& x, const Point& step) {
    return std::ranges::any_of(std::array{0.25, 0.5, 0.75}, [&](double part) {
      return solids.wall_at(domain.wrap(x + part * step)).has_value();
    });
  };
  return parallel_any(fluid.size(), [&](std::size_t i) {
    for (int a = 0; a < 2 * domain.dim; ++a) {
      Point step{};
      step[a / 2] = (a % 2 == 0 ? 2.5 : -2.5) * domain.spacing;
      if (is_air(domain.wrap(points[i] + step)) && !meets_wall(points[i], step)) return true;
    }
    return false;
  });
}

}  // namespace sphi::solver
