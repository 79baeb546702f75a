#pragma once

#include "solver/boundaries/sides.hpp"
#include "solver/space/interpolator.hpp"

namespace sphi::solver {

/// Points at which every rank needs the fluid's values. Each reads those in its own part of space.
class Readings {
 public:
  std::vector<Point> points;

  void watch(const Exchange& exchange, Territory& territory) const {
    for (const std::uint32_t k : exchange.owned(points)) territory.include(points[k]);
  }

  /// After each search. The points see the fluid, and the halo's other points below `end`.
  void find_fluid(const Slots& slots, const Sides& sides, std::size_t end) {
    const Exchange& exchange = slots.neighborhood().exchange();
    const std::vector<std::uint32_t> own = exchange.owned(points);
    own_points_.resize(own.size());
    std::ranges::transform(own, own_points_.begin(), [&](std::uint32_t k) { return points[k]; });
    by_rank_ = exchange.gather(own);
    slots.neighborhood().find_fluid_near(own_points_, list_);
    parallel_for(own.size(), [&](std::size_t k) {
      const Sides::View view(sides, own_points_[k]);
      list_.keep(k, slots.size(), [&](std::uint32_t slot) {
        return slots.halo().particle(slot) < end && view.sees(slot);
      });
    });
  }

  /// Gives each point a row of InterpolatedColumns.
  void read(const Slots& slots, const Interpolator& interpolator, const Records& source,
            std::size_t first_column, Records& values) const {
    interpolator.interpolate(slots, {own_points_, list_, source, first_column}, values);
    const Exchange& exchange = slots.neighborhood().exchange();
    if (!exchange.is_shared()) return;
    const std::size_t width = values.width();
    const std::vector<double> all =
        exchange.gather(std::vector<double>(values.row(0), values.row(own_points_.size())));
    values.resize(points.size(), width);
    for (std::size_t n = 0; n < by_rank_.size(); ++n)
      std::copy_n(&all[n * width], width, values.row(by_rank_[n]));
  }

 private:
  std::vector<Point> own_points_;
  std::vector<std::uint32_t> by_rank_;  ///< the indices of each rank's points
  NeighborList list_;
};

}  // namespace sphi::solver
