#pragma once

#include "solver/base/discretization.hpp"
#include "solver/boundaries/sides.hpp"
#include "solver/remeshing/seat_ranges.hpp"
#include "solver/remeshing/spline_transfer.hpp"
#include "solver/remeshing/strain.hpp"
#include "solver/space/interpolator.hpp"

namespace sphi::solver {

/// Replaces the particles by new ones on their seats. docs/remeshing.md has the method. Each
/// transfer throws RunError if it fails, and then leaves the state as it was.
class Remesher {
 public:
  /// The discretization must outlive this.
  Remesher(const Discretization& setup, const State& state, const Exchange& exchange,
           std::unique_ptr<Interpolator> fit);

  bool is_due(const State& state) const;

  /// For a periodic box without walls. It keeps mass and momentum.
  void share(State& state) const;

  struct Seats {
    std::vector<Point> x;
    std::vector<double> volume;
    std::vector<std::uint64_t> id;  ///< of their next particles
  };
  /// Those that lie among this rank's particles, whichever rank keeps them.
  Seats seats_in_own_part(const State& state) const;

  /// For any closed flow. It keeps the mass. The slots must hold the particles and the ghosts.
  void fit(State& state, const Seats& own, const Slots& slots, const Sides& sides) const;

  /// The kinetic and compressive energy.
  double energy(const Particles& particles) const;

 private:
  Seats kept_seats(const State& state) const;
  Particles new_particles(const State& state, const Seats& seats) const;
  Slab slab_of(int rank) const;
  Particles particles_for_slab(const Particles& own) const;
  double total_mass(const Particles& particles) const;
  void replace(State& state, Particles seated) const;

  const Discretization& setup_;
  const Exchange& exchange_;
  SeatRanges ranges_;
  Strain strain_;
  std::unique_ptr<Interpolator> fit_;
};

}  // namespace sphi::solver
