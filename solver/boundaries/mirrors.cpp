#include "solver/boundaries/mirrors.hpp"

namespace sphi::solver {

Mirrors::Mirrors(const BoundarySetting& setting)
    : settings_(setting.settings),
      solids_(setting.solids),
      sides_(setting.sides),
      interpolator_(setting.interpolator),
      holds_weights_(setting.discretization.holds_positions()),
      radius_(setting.discretization.mirror_radius()) {
  place();
}

void Mirrors::place() { room_.assign(sides_.dummies().size(), Room::unknown); }

void Mirrors::find_points(std::span<const std::uint32_t> wet) {
  const Domain& domain = settings_.domain;
  points_.resize(wet.size());
  parallel_for(wet.size(), [&](std::size_t k) {
    const Dummy& dummy = sides_.dummies()[wet[k]];
    points_[k] = domain.wrap(2 * dummy.surface - dummy.x);
    Room& room = room_[wet[k]];
    if (room == Room::unknown) room = solids_.wall_at(points_[k]) ? Room::cramped : Room::enough;
  });
  cramped_.clear();
  spare_points_.clear();
  for (std::size_t k = 0; k < wet.size(); ++k) {
    if (room_[wet[k]] != Room::cramped) continue;
    const Dummy& dummy = sides_.dummies()[wet[k]];
    cramped_.push_back(k);
    spare_points_.push_back(domain.wrap(dummy.surface + 0.01 * domain.spacing * dummy.normal()));
  }
}

void Mirrors::find_fluid(const Slots& slots) {
  has_weights_ = false;
  find_points(slots.neighborhood().wet_points());
  slots.neighborhood().find_fluid_near(points_, list_, radius_);
  sides_.hide_fluid(slots, points_, list_);
  slots.neighborhood().find_fluid_near(spare_points_, spare_list_);
  parallel_for(spare_points_.size(),
               [&](std::size_t n) { Sides::View(sides_, spare_points_[n]).mend(spare_list_, n); });
}

void Mirrors::weigh(const Slots& slots) {
  if (has_weights_) return;
  interpolator_.weigh(slots, points_, list_, weights_);
  interpolator_.weigh(slots, spare_points_, spare_list_, spare_weights_);
  has_weights_ = holds_weights_;
}

void Mirrors::read(const Slots& slots, const Records& source, std::size_t first_column, double time,
                   Records& results) {
  interpolator_.sum(slots, {points_, list_, source, first_column}, weights_, results);
  interpolator_.sum(slots, {spare_points_, spare_list_, source, first_column}, spare_weights_,
                    spare_);
  const InterpolatedColumns column(slots.dim());
  const auto dummy_of = [&](std::size_t k) -> const Dummy& {
    return sides_.dummies()[slots.neighborhood().wet_points()[k]];
  };
  const auto carry_pressure = [&](std::size_t k, const Point& way) {
    const Dummy& dummy = dummy_of(k);
    const Point force = settings_.body_force(settings_.domain.wrap(dummy.surface), time) -
                        solids_.pose(dummy.carrier).acceleration_at(dummy.surface);
    results.row(k)[column.p] += results.row(k)[column.rho] * dot(force, way);
  };
  parallel_for(points_.size(), [&](std::size_t k) {
    if (results.row(k)[column.found] == 1)
      carry_pressure(k, to_point(weights_.shortfall.row(k), slots.dim()));
  });
  parallel_for(cramped_.size(), [&](std::size_t n) {
    const std::size_t k = cramped_[n];
    const double found = spare_.row(n)[column.found];
    if (results.row(k)[column.found] > 1 || found == 0) return;
    std::copy_n(spare_.row(n), column.count, results.row(k));
    const Point shortfall =
        found == 1 ? to_point(spare_weights_.shortfall.row(n), slots.dim()) : Point{};
    carry_pressure(k, dummy_of(k).surface - dummy_of(k).x + shortfall);
  });
}

}  // namespace sphi::solver
