#include "solver/step/reading.hpp"

namespace sphi::solver {
namespace {

/// Σ V w over the fluid, as a share of what the walls leave.
double fluid_share(const Slots& slots, const Sides::View& view, const Profile& w, const Point& x) {
  const SlotColumns column(slots.dim());
  double fluid = 0;
  double wall = 0;
  slots.halo().grid().for_each_candidate(x, [&](std::uint32_t slot) {
    if (!view.sees(slot)) return;
    (slots.is_ghost(slot) ? wall : fluid) +=
        slots.rows().row(slot)[column.V] * w(norm(x - slots.position(slot)));
  });
  return fluid / std::max(1 - wall, 0.1);
}

}  // namespace

std::vector<Reading> read_flow(const Slots& slots, const Sides& sides,
                               const Interpolator& interpolator, const Profile& w,
                               std::span<const Point> points) {
  NeighborList list;
  slots.neighborhood().find_fluid_near(points, list);
  std::vector<Sides::View> views;
  for (std::size_t k = 0; k < points.size(); ++k)
    views.emplace_back(sides, points[k]).mend(list, k);
  Records values;
  interpolator.interpolate(slots, {points, list, slots.rows(), SlotColumns(slots.dim()).u}, values);
  const InterpolatedColumns column(slots.dim());
  std::vector<Reading> readings(points.size());
  parallel_for(points.size(), [&](std::size_t k) {
    const double fill = fluid_share(slots, views[k], w, points[k]);
    // The surface is at a half; a little less keeps a probe on it wet.
    readings[k] = {fill, fill > 0.4, to_point(values.row(k) + column.u, slots.dim()),
                   values.row(k)[column.p]};
  });
  return readings;
}

}  // namespace sphi::solver
