#include "solver/space/ghost_neighbors.hpp"

namespace sphi::solver {

void GhostNeighbors::find(const Slots& slots) {
  const Halo& halo = slots.halo();
  centers_.clear();
  slot_of_ghost_.resize(halo.fixed_slots().size());
  std::vector<Point> points;
  for (const std::uint32_t slot : halo.fixed_slots()) {
    if (halo.is_image(slot)) continue;
    centers_.push_back(slot);
    points.push_back(slots.position(slot));
    slot_of_ghost_[halo.particle(slot) - slots.first_ghost()] = slot;
  }
  slots.neighborhood().find_all_near(points, list_);
}

void GhostNeighbors::refresh(const Slots& slots, Records& records) const {
  slots.for_each_ghost({0, centers_.size()}, [&](std::size_t slot, std::size_t k) {
    if (slot != slot_of_ghost_[k])
      std::copy_n(records.row(slot_of_ghost_[k]), records.width(), records.row(slot));
  });
}

}  // namespace sphi::solver
