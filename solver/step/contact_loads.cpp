#include "solver/step/contact_loads.hpp"

namespace sphi::solver {
namespace {

struct Push {
  std::uint64_t id;
  std::size_t wall;
  Point x, force;
};

std::optional<std::size_t> nearest_wall(const Solids& solids, const Point& x) {
  std::optional<std::size_t> nearest;
  double least = solids.domain().spacing;
  for (std::size_t wall = 0; wall < solids.walls().size(); ++wall) {
    if (const auto point = solids.region(wall).nearest(solids.at_start(wall, x), least)) {
      least = std::abs(point->distance);
      nearest = wall;
    }
  }
  return nearest;
}

}  // namespace

void add_contact_loads(const Solids& solids, const Particles& particles,
                       std::span<const Point> rates, const Exchange& exchange,
                       std::span<Load> loads) {
  std::vector<Push> pushes;
  for (std::size_t i = 0; i < particles.size(); ++i) {
    if (rates[i] == Point{}) continue;
    const Point x = solids.domain().wrap(particles.fields.x(i));
    const std::optional<std::size_t> wall = nearest_wall(solids, x);
    if (!wall || solids.walls()[*wall].name.empty()) continue;
    pushes.push_back({particles.id[i], *wall, x, -particles.mass[i] * rates[i]});
  }
  // In the order of the ids, the sums are the same on any number of ranks.
  pushes = exchange.gather(std::move(pushes));
  std::ranges::sort(pushes, {}, &Push::id);
  for (const auto& [id, wall, x, force] : pushes) {
    const Point pivot = solids.pose(wall).center();
    loads[wall].pressure.add(solids.image_near(x, pivot) - pivot, force);
  }
}

}  // namespace sphi::solver
