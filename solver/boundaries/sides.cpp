#include "solver/boundaries/sides.hpp"

namespace sphi::solver {

Sides::Occupant Sides::occupant(const Slots& slots, std::size_t slot) const {
  const auto if_any = [](const Outlook& sides) { return sides.empty() ? nullptr : &sides; };
  const std::size_t i = slots.halo().particle(slot);
  if (!slots.is_ghost(slot)) return {slots.position(slot), if_any(of_particles_[i])};
  const auto wet = slots.neighborhood().wet_points();
  if (i - slots.first_ghost() >= wet.size()) return {};
  const std::size_t k = wet[i - slots.first_ghost()];
  const Point x = dummies()[k].x + slots.halo().offset(slot);
  if (k < bodies_.first_stand_in()) return {x, if_any(bodies_.outlook_of(k))};
  return {x, nullptr, &bodies_.audience_of(k)};
}

bool Sides::sees(const Outlook& own, const Point& x, const Occupant& other) {
  if (other.audience != nullptr) return other.audience->includes(own, other.x - x);
  return other.outlook == nullptr ||
         first_opposed(own, *other.outlook, other.x - x) == other.outlook->size();
}

bool Sides::sees(const Outlook& own, const Point& x, std::uint32_t slot) const {
  return !bodies_.has_thin_walls() || sees(own, x, occupants_[slot]);
}

void Sides::separate(Slots& slots) {
  if (!bodies_.has_thin_walls()) return;
  const Halo& halo = slots.halo();
  const auto own = halo.own_slots();
  of_particles_.resize(halo.fluid_points());
  parallel_for(halo.fluid_points(), [&](std::size_t i) {
    of_particles_[i] = bodies_.outlook(slots.position(halo.slot_of(i)));
  });
  occupants_.resize(slots.size());
  parallel_for(slots.size(), [&](std::size_t slot) { occupants_[slot] = occupant(slots, slot); });
  // A particle on no side sees all but the stand-ins. No list reaches half a radius further.
  Box stand_ins;
  for (const std::uint32_t slot : halo.fixed_slots()) {
    if (occupants_[slot].audience != nullptr) stand_ins.include(occupants_[slot].x);
  }
  const Domain near_stand_ins{domain_.dim, stand_ins};
  parallel_for(own.size(), [&](std::size_t k) {
    const Outlook& sides = of_particles_[halo.particle(own[k])];
    if (sides.empty() &&
        !near_stand_ins.holds(occupants_[own[k]].x, 1.5 * slots.neighborhood().radius()))
      return;
    slots.neighborhood().keep(k, [&](std::uint32_t slot) {
      return slot == own[k] || sees(sides, occupants_[own[k]].x, occupants_[slot]);
    });
  });
}

/// The dummy's place, in the period in which a centre near its surface lies.
Point Sides::image_near(const Dummy& dummy, const Point& center) const {
  Point x = dummy.x;
  const Point between = dummy.surface + 0.5 * (dummy.surface - dummy.x);
  for (int a = 0; a < domain_.dim; ++a) {
    const double period = domain_.box.size()[a];
    if (domain_.periodic[a]) x[a] += period * std::round((center[a] - between[a]) / period);
  }
  return x;
}

void Sides::hide_fluid(const Slots& slots, std::span<const Point> centers,
                       NeighborList& list) const {
  if (!bodies_.has_thin_walls()) return;
  const auto wet = slots.neighborhood().wet_points();
  parallel_for(centers.size(), [&](std::size_t k) {
    const Outlook& sides = bodies_.outlook_of(wet[k]);
    if (sides.empty()) return;
    const Point x = image_near(dummies()[wet[k]], centers[k]);
    list.keep(k, slots.size(),
              [&](std::uint32_t slot) { return sees(sides, x, occupants_[slot]); });
  });
}

void Sides::hide_fluid(std::span<const Point> centers, std::span<const std::uint32_t> dummy_of,
                       std::span<const std::uint32_t> members, const Halo& halo,
                       NeighborList& list) const {
  if (!bodies_.has_thin_walls()) return;
  parallel_for(centers.size(), [&](std::size_t k) {
    const Outlook& sides = bodies_.outlook_of(dummy_of[k]);
    if (sides.empty()) return;
    const Point x = image_near(dummies()[dummy_of[k]], centers[k]);
    list.keep(k, halo.slots(), [&](std::uint32_t slot) {
      return sees(sides, x - halo.offset(slot), occupants_[members[halo.particle(slot)]]);
    });
  });
}

void Sides::separate_ghosts(const Slots& slots, std::span<const std::uint32_t> centers,
                            NeighborList& list) const {
  const Halo& halo = slots.halo();
  const auto wet = slots.neighborhood().wet_points();
  std::vector<std::optional<Point>> surface(slots.size());
  slots.for_each_ghost({0, wet.size()}, [&](std::size_t slot, std::size_t k) {
    surface[slot] = dummies()[wet[k]].surface + halo.offset(slot);
  });
  // The faces of a wall that is not thin are at least two radii apart.
  const double far_squared = std::pow(1.9 * slots.neighborhood().radius(), 2);
  const auto mend = [&](std::size_t k) {
    const std::uint32_t center = centers[k];
    const std::optional<Point> own = surface[center];
    if (own) {
      list.keep(k, slots.size(), [&](std::uint32_t slot) {
        const Point apart = surface[slot].value_or(*own) - *own;
        return dot(apart, apart) < far_squared;
      });
    }
    if (!bodies_.has_thin_walls()) return;
    const Point x = slots.position(center);
    const Outlook sides = own ? bodies_.outlook_of(wet[halo.particle(center) - slots.first_ghost()])
                              : bodies_.outlook(x);
    list.keep(k, slots.size(),
              [&](std::uint32_t slot) { return sees(sides, x, occupants_[slot]); });
  };
  parallel_for(centers.size(), mend, wall_work_grain);
}

void Sides::View::mend(NeighborList& list, std::size_t center) const {
  if (!sides_.bodies_.has_thin_walls()) return;
  list.keep(center, sides_.occupants_.size(), [&](std::uint32_t slot) { return sees(slot); });
}

}  // namespace sphi::solver
