#pragma once

#include "solver/base/columns.hpp"
#include "solver/base/parallel.hpp"
#include "solver/space/neighborhood.hpp"

namespace sphi::solver {

/// Some consecutive ones of the boundaries' points that have slots.
struct GhostRange {
  std::size_t first = 0, count = 0;
};

/// What the pair loops read: a row of SlotColumns for each particle, each guest from another rank,
/// each ghost and each of their periodic images, and the lists of who is near whom.
class Slots {
 public:
  explicit Slots(Neighborhood neighborhood) : neighborhood_(std::move(neighborhood)) {}

  /// Copies the fields to the fluid's rows. Returns whether the lists hold for them at this time;
  /// right after a search there is no need to give one.
  bool load(const Fields& fields, std::span<const double> mass, std::optional<double> time = {});

  /// Copies u, p and ρ alone. The rows keep their x, V and 1/ρ.
  void load_flow(const Fields& fields);

  /// Copies the row that each particle has written to all its other slots, on any rank.
  void share(Records& records) const;

  /// The same, and gives each ghost a row of zeros.
  void share_among_fluid(Records& records) const;

  /// Calls work(slot, k) for each slot that holds ghost k of a range, or an image of it.
  template <class Work>
  void for_each_ghost(GhostRange range, Work work) const {
    const auto slots = halo().fixed_slots();
    const auto visit = [&](std::size_t n) {
      const std::size_t k = halo().particle(slots[n]) - first_ghost() - range.first;
      if (k < range.count) work(slots[n], k);
    };
    parallel_for(slots.size(), visit, wall_work_grain);
  }

  int dim() const { return neighborhood_.domain().dim; }
  std::size_t size() const { return halo().slots(); }
  std::size_t particles() const { return halo().own_slots().size(); }
  /// The halo numbers the ghosts from here on.
  std::size_t first_ghost() const { return halo().fluid_points(); }
  bool is_ghost(std::size_t slot) const { return halo().particle(slot) >= first_ghost(); }
  Point position(std::size_t slot) const { return to_point(rows_.row(slot), dim()); }

  Records& rows() { return rows_; }
  const Records& rows() const { return rows_; }
  Neighborhood& neighborhood() { return neighborhood_; }
  const Neighborhood& neighborhood() const { return neighborhood_; }
  const Halo& halo() const { return neighborhood_.halo(); }

 private:
  Neighborhood neighborhood_;
  Records rows_;
};

}  // namespace sphi::solver
