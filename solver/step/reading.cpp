#include "solver/step/reading.hpp"

#include "solver/step/surface_pressure.hpp"

namespace sphi::solver {
namespace {

/// The fluid particles within the support. Their weights add up to the fluid's share of the space
/// that the walls leave.
std::vector<PressureSample> fluid_around(const Slots& slots, const Sides::View& view,
                                         const Discretization& setup, const Point& x,
                                         const Point& b) {
  const SlotColumns column(slots.dim());
  std::vector<PressureSample> samples;
  double wall = 0;
  slots.halo().grid().for_each_candidate(x, [&](std::uint32_t slot) {
    const Point offset = slots.position(slot) - x;
    if (norm(offset) >= setup.filters.radius || !view.sees(slot)) return;
    const double* row = slots.rows().row(slot);
    const double weight = row[column.V] * setup.filters.w(norm(offset));
    if (slots.is_ghost(slot)) {
      wall += weight;
    } else {
      samples.push_back({1 / setup.domain.spacing * offset, weight,
                         row[column.p] - row[column.rho] * dot(b, offset)});
    }
  });
  for (PressureSample& sample : samples) sample.weight /= std::max(1 - wall, 0.1);
  return samples;
}

}  // namespace

std::vector<Reading> read_flow(const Slots& slots, const Sides& sides,
                               const Interpolator& interpolator, const Discretization& setup,
                               std::span<const Point> points, std::span<const Point> forces) {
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
    const std::vector<PressureSample> samples =
        fluid_around(slots, views[k], setup, points[k], forces[k]);
    double fill = 0;
    for (const PressureSample& sample : samples) fill += sample.weight;
    // The surface is at a half; a little less keeps a probe on it wet.
    readings[k] = {fill, fill > 0.4, to_point(values.row(k) + column.u, slots.dim()),
                   setup.has_free_surface() ? surface_flow_pressure(slots.dim(), samples)
                                            : values.row(k)[column.p]};
  });
  return readings;
}

}  // namespace sphi::solver
