#include "solver/boundaries/sides.hpp"

namespace sphi::solver {
namespace {

/// Puts the padding slot in place of each entry of a centre's list that fails the test.
template <class Keeps>
void keep_in_list(NeighborList& list, std::size_t center, std::size_t padding, Keeps keeps) {
  std::vector<std::uint32_t>& slots = list.chunks[center / NeighborList::chunk_size].slots;
  const NeighborList::Rows rows = list.rows(center);
  const auto first = static_cast<std::size_t>(rows.first - slots.data());
  for (std::size_t n = 0; n < rows.count; ++n) {
    std::uint32_t& slot = slots[first + n * NeighborList::group_size];
    if (slot != padding && !keeps(slot)) slot = static_cast<std::uint32_t>(padding);
  }
}

}  // namespace

Sides::Sides(const Solids& solids, double reach, double sight) : domain_(solids.domain()) {
  if (solids.walls().empty()) return;
  thin_.emplace(solids, reach, sight);
  dummies_ = solids.dummies(reach);
  if (thin_->empty()) {
    thin_.reset();
    return;
  }
  for (StandIn& one : find_stand_ins(solids, *thin_, dummies_, reach)) {
    dummies_.push_back(one.dummy);
    audiences_.push_back(std::move(one.audience));
  }
  of_dummies_.resize(dummies_.size());
  parallel_for(dummies_.size(),
               [&](std::size_t k) { of_dummies_[k] = thin_->outlook(dummies_[k]); });
}

GhostRange Sides::add_ghosts(Slots& slots) {
  return ghosts_ = slots.add_ghosts(positions_of(dummies_));
}

Sides::Occupant Sides::occupant(const Slots& slots, std::size_t slot) const {
  const auto if_any = [](const Outlook& sides) { return sides.empty() ? nullptr : &sides; };
  const std::size_t i = slots.halo().particle(slot);
  if (!slots.is_ghost(slot)) return {slots.position(slot), if_any(of_particles_[i])};
  const std::size_t k = i - slots.particles() - ghosts_.first;
  if (k >= dummies_.size()) return {};
  const Point x = dummies_[k].x + slots.halo().offset(slot);
  if (k < first_stand_in()) return {x, if_any(of_dummies_[k])};
  return {x, nullptr, &audiences_[k - first_stand_in()]};
}

bool Sides::sees(const Outlook& own, const Point& x, const Occupant& other) {
  if (other.audience != nullptr) return other.audience->includes(own, other.x - x);
  return other.outlook == nullptr ||
         first_opposed(own, *other.outlook, other.x - x) == other.outlook->size();
}

bool Sides::sees(const Outlook& own, const Point& x, std::uint32_t slot) const {
  return !thin_ || sees(own, x, occupants_[slot]);
}

void Sides::separate(Slots& slots) {
  if (!thin_) return;
  const Halo& halo = slots.halo();
  const auto own = halo.own_slots();
  of_particles_.resize(own.size());
  parallel_for(own.size(), [&](std::size_t k) {
    of_particles_[halo.particle(own[k])] = thin_->outlook(slots.position(own[k]));
  });
  occupants_.resize(slots.size());
  parallel_for(slots.size(), [&](std::size_t slot) { occupants_[slot] = occupant(slots, slot); });
  NeighborList& list = slots.neighborhood().list();
  parallel_for(own.size(), [&](std::size_t k) {
    const Outlook& sides = of_particles_[halo.particle(own[k])];
    keep_in_list(list, k, slots.size(), [&](std::uint32_t slot) {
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
  if (!thin_) return;
  parallel_for(centers.size(), [&](std::size_t k) {
    if (of_dummies_[k].empty()) return;
    const Point x = image_near(dummies_[k], centers[k]);
    keep_in_list(list, k, slots.size(),
                 [&](std::uint32_t slot) { return sees(of_dummies_[k], x, occupants_[slot]); });
  });
}

void Sides::hide_fluid(const Slots& slots, std::span<const Point> centers,
                       std::span<const std::uint32_t> dummy_of, const Halo& halo,
                       NeighborList& list) const {
  if (!thin_) return;
  const auto own = slots.halo().own_slots();
  parallel_for(centers.size(), [&](std::size_t k) {
    const Outlook& sides = of_dummies_[dummy_of[k]];
    if (sides.empty()) return;
    const Point x = image_near(dummies_[dummy_of[k]], centers[k]);
    keep_in_list(list, k, halo.slots(), [&](std::uint32_t slot) {
      return sees(sides, x - halo.offset(slot), occupants_[own[halo.particle(slot)]]);
    });
  });
}

void Sides::View::mend(NeighborList& list, std::size_t center) const {
  if (!sides_.thin_) return;
  keep_in_list(list, center, sides_.occupants_.size(),
               [&](std::uint32_t slot) { return sees(slot); });
}

}  // namespace sphi::solver
