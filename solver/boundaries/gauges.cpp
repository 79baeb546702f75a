#include "solver/boundaries/gauges.hpp"

#include <sphi/error.hpp>

#include "solver/base/parallel.hpp"

namespace sphi::solver {

Gauges::Gauges(const Settings& settings, const Solids& solids, const Bodies& bodies,
               bool extrapolates)
    : solids_(solids) {
  const auto is_gauged = [&](const Wall& wall) {
    return !wall.name.empty() || (!wall.is_at_rest() && settings.is_sealed());
  };
  if (std::ranges::none_of(solids.walls(), is_gauged)) return;
  for (const Wall& wall : solids.walls()) {
    if (wall.name.empty() || !std::holds_alternative<ParticleFile>(wall.shape)) continue;
    throw InputError(wall.place +
                     ": a wall of particles has no surface to find its force on; give it as a "
                     "shape or a mesh, or leave out its name");
  }
  const double dx = solids.domain().spacing;
  const auto dummies = std::span(bodies.first_dummies()).first(bodies.first_stand_in());
  is_read_.resize(dummies.size());
  std::vector<Point> surface(dummies.size());
  std::ranges::transform(dummies, surface.begin(), &Dummy::surface);
  const PointSearch search(solids.domain(), surface, 2 * dx);
  for (const Patch& patch : bodies.first_patches()) {
    if (!is_gauged(solids.walls()[patch.wall])) continue;
    if (settings.is_beyond_opening(patch.x + 1e-3 * dx * patch.normal)) continue;
    // The cell at a box's corner has several patches, and faces only one of them.
    double least = Box::far;
    Gauge gauge{patch, 0, {}};
    search.for_each_near(patch.x, [&](std::size_t k, const Point& to) {
      const double misfit = norm(to) + std::abs(dummies[k].depth() - dx / 2) +
                            3 * dx * (1 - dot(dummies[k].normal(), patch.normal));
      if (misfit >= least || solids.body_of(dummies[k].wall) != solids.body_of(patch.wall)) return;
      least = misfit;
      gauge = {patch, k, -1 * to};
    });
    if (least == Box::far) continue;
    const Dummy& first = dummies[gauge.dummy];
    search.for_each_near(first.surface, [&](std::size_t k, const Point& to) {
      const Point step = first.x - dummies[k].x;
      if (!extrapolates || norm(to) > 1e-3 * dx || norm(step - dx * first.normal()) > 0.1 * dx)
        return;
      if (solids.wall_at(
              solids.domain().wrap(first.surface + 2 * dummies[k].depth() * first.normal())))
        return;
      gauge.deeper = k;
      gauge.lever = first.depth() / norm(step);
    });
    gauges_.push_back(gauge);
    is_read_[gauge.dummy] = is_read_[gauge.deeper.value_or(gauge.dummy)] = true;
  }
}

std::optional<Gauges::Place> Gauges::open_place(const Patch& patch) const {
  const Pose& pose = solids_.pose(patch.wall);
  const Point x = pose.forward(patch.x);
  const Point n = pose.rotation * patch.normal;
  if (solids_.moves() && solids_.other_body_covers(patch.wall, x, n)) return std::nullopt;
  return Place{x, n};
}

void Gauges::add_loads(std::vector<DummyTraction> tractions, std::span<Load> loads) const {
  std::ranges::sort(tractions, {}, &DummyTraction::dummy);
  const auto traction = [&](std::size_t dummy) {
    const auto found = std::ranges::lower_bound(tractions, dummy, {}, &DummyTraction::dummy);
    return found != tractions.end() && found->dummy == dummy ? found->traction : Traction{};
  };
  for (const auto& [patch, dummy, from_dummy, deeper, lever] : gauges_) {
    if (solids_.walls()[patch.wall].name.empty()) continue;
    const std::optional<Place> place = open_place(patch);
    if (!place) continue;
    const auto [x, n] = *place;
    const Pose& pose = solids_.pose(patch.wall);
    Traction stress = traction(dummy);
    if (const Traction second = deeper ? traction(*deeper) : Traction{};
        stress.is_wet && second.is_wet) {
      stress.viscous = stress.viscous + lever * (stress.viscous - second.viscous);
    }
    const Point arm = solids_.image_near(x, pose.center()) - pose.center();
    const double p = stress.p + dot(stress.grad_p, pose.rotation * from_dummy);
    loads[patch.wall].pressure.add(arm, -p * patch.area * n);
    loads[patch.wall].viscous.add(arm, patch.area * stress.viscous);
  }
}

double Gauges::sweep(std::vector<std::uint32_t> wetted, double time) const {
  std::ranges::sort(wetted);
  const auto of_gauge = [&](std::size_t k) {
    const Patch& patch = gauges_[k].patch;
    const Wall& wall = solids_.walls()[patch.wall];
    if (wall.is_at_rest() || !std::ranges::binary_search(wetted, gauges_[k].dummy)) return 0.0;
    const std::optional<Place> place = open_place(patch);
    if (!place) return 0.0;
    const auto [x, n] = *place;
    const Point u =
        wall.velocity(solids_.domain().wrap(x), time) + solids_.pose(patch.wall).velocity_at(x);
    return -patch.area * dot(n, u);
  };
  return parallel_sum(gauges_.size(), of_gauge).value();
}

}  // namespace sphi::solver
