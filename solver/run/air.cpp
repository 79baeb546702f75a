#include "solver/run/air.hpp"

#include "solver/base/parallel.hpp"
#include "solver/shapes/algebra.hpp"
#include "solver/space/halo.hpp"
#include "solver/space/territory.hpp"

namespace sphi::solver {
namespace {

/// The space around the particles.
class Surroundings {
 public:
  Surroundings(const Settings& settings, const Fields& fluid, const Solids& solids,
               const Exchange& exchange)
      : settings_(settings),
        domain_(settings.domain),
        solids_(solids),
        reach_(1.75 * domain_.spacing),
        points_(with_foreign_points(domain_, fluid.positions(), 2.5 * domain_.spacing + reach_,
                                    exchange)) {
    halo_.build(domain_, points_, reach_);
  }

  /// No point among particles, even jittered ones, is as far from all of them as this asks.
  bool has_open_air(const Point& x) const {
    for (int a = 0; a < 2 * domain_.dim; ++a) {
      Point step{};
      step[a / 2] = (a % 2 == 0 ? 2.5 : -2.5) * domain_.spacing;
      if (is_air(x + step, reach_) && !meets_wall(x, step)) return true;
    }
    return false;
  }

  /// A thin layer of air, as under a lid, at the distance `depth`. It must be two spacings wide,
  /// which a hole among the particles or an empty crevice is not.
  bool has_layer_of_air(const Point& x, double depth) const {
    Point away{};
    for_each_within(x, reach_, [&](const Point& offset) {
      away = away - (1 - norm(offset) / reach_) * offset;
    });
    if (norm(away) < 0.2 * domain_.spacing) return false;
    const Point n = unit(away);
    const Point first = domain_.dim == 2 ? Point{-n[1], n[0], 0} : perpendicular_to(n);
    const Point second = cross(n, first);
    bool clear = true;
    for_each_offset(domain_.dim - 1, domain_.dim > 1 ? 1 : 0, [&](const Point& k) {
      const Point aside = domain_.spacing * (k[0] * first + k[1] * second);
      clear = clear && is_air(x + depth * n + aside, 0.9 * depth);
    });
    return clear && !meets_wall(x, depth * n);
  }

 private:
  template <class Visit>
  void for_each_within(const Point& place, double radius, const Visit& visit) const {
    const Point x = domain_.wrap(place);
    halo_.grid().for_each_candidate(x, [&](std::uint32_t slot) {
      const Point offset = points_[halo_.grid().order()[slot]] - x;
      if (dot(offset, offset) < radius * radius) visit(offset);
    });
  }

  bool is_air(const Point& x, double clearance) const {
    bool near_fluid = false;
    for_each_within(x, clearance, [&](const Point& /*offset*/) { near_fluid = true; });
    return !near_fluid && !settings_.is_beyond_opening(x) && !solids_.wall_at(domain_.wrap(x));
  }

  /// The stride is shorter than any wall is thick.
  bool meets_wall(const Point& x, const Point& step) const {
    return std::ranges::any_of(std::array{0.25, 0.5, 0.75}, [&](double part) {
      return solids_.wall_at(domain_.wrap(x + part * step)).has_value();
    });
  }

  const Settings& settings_;
  const Domain& domain_;
  const Solids& solids_;
  double reach_;
  std::vector<Point> points_;
  Halo halo_;
};

}  // namespace

bool touches_air(const Settings& settings, const Fields& fluid, const Solids& solids,
                 const Exchange& exchange) {
  // A file's particles may be as disordered as any jitter leaves them.
  double jitter = 0;
  for (const Block& block : settings.blocks) {
    const bool from_file = std::holds_alternative<ParticleFile>(block.shape);
    jitter = std::max({jitter, block.jitter, from_file ? 0.4 : 0});
  }
  const double depth = (0.9 + jitter) * settings.domain.spacing;
  const Surroundings space(settings, fluid, solids, exchange);
  return exchange.any(parallel_any(fluid.size(), [&](std::size_t i) {
    return space.has_open_air(fluid.x(i)) || space.has_layer_of_air(fluid.x(i), depth);
  }));
}

}  // namespace sphi::solver
