#include "solver/boundaries/mirrors.hpp"

namespace sphi::solver {

Mirrors::Mirrors(const BoundarySetting& setting)
    : settings_(setting.settings),
      solids_(setting.solids),
      sides_(setting.sides),
      interpolator_(setting.interpolator) {
  place();
}

void Mirrors::place() {
  points_.clear();
  cramped_.clear();
  spare_points_.clear();
  const Domain& domain = settings_.domain;
  for (const Dummy& dummy : sides_.dummies()) {
    points_.push_back(domain.wrap(2 * dummy.surface - dummy.x));
    if (!solids_.wall_at(points_.back())) continue;
    cramped_.push_back(points_.size() - 1);
    spare_points_.push_back(domain.wrap(dummy.surface + 0.01 * domain.spacing * dummy.normal()));
  }
}

void Mirrors::find_fluid(const Slots& slots) {
  slots.neighborhood().find_fluid_near(points_, list_);
  sides_.hide_fluid(slots, points_, list_);
  slots.neighborhood().find_fluid_near(spare_points_, spare_list_);
  parallel_for(spare_points_.size(),
               [&](std::size_t n) { Sides::View(sides_, spare_points_[n]).mend(spare_list_, n); });
}

void Mirrors::read(const Slots& slots, const Records& source, std::size_t first_column, double time,
                   Records& results) {
  interpolator_.interpolate(slots, {points_, list_, source, first_column}, results);
  interpolator_.interpolate(slots, {spare_points_, spare_list_, source, first_column}, spare_);
  const InterpolatedColumns column(slots.dim());
  parallel_for(cramped_.size(), [&](std::size_t n) {
    double* row = results.row(cramped_[n]);
    if (row[column.found] > 1 || spare_.row(n)[column.found] == 0) return;
    const Dummy& dummy = sides_.dummies()[cramped_[n]];
    std::copy_n(spare_.row(n), column.count, row);
    const Point force = settings_.body_force(spare_points_[n], time) -
                        solids_.pose(dummy.carrier).acceleration_at(dummy.surface);
    row[column.p] += row[column.rho] * dot(force, dummy.surface - dummy.x);
  });
}

}  // namespace sphi::solver
