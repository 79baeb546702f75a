#pragma once

#include "solver/base/discretization.hpp"
#include "solver/boundaries/sides.hpp"
#include "solver/remeshing/strain.hpp"
#include "solver/space/interpolator.hpp"

namespace sphi::solver {

/// Replaces the particles by new ones on their seats. docs/remeshing.md has the method. Each
/// transfer throws RunError if it fails, and then leaves the state as it was.
class Remesher {
 public:
  /// The discretization must outlive this.
  Remesher(const Discretization& setup, const State& state, std::unique_ptr<Interpolator> fit);

  bool is_due(const State& state) const;

  /// For a periodic box without walls. It keeps mass and momentum.
  void share(State& state) const;

  /// For any closed flow. It keeps the mass. The slots must hold the particles and the ghosts.
  void fit(State& state, const Slots& slots, const Sides& sides) const;

  /// The kinetic and compressive energy.
  double energy(const Particles& particles) const;

 private:
  void replace(State& state, Particles seated) const;

  const Discretization& setup_;
  Strain strain_;
  std::unique_ptr<Interpolator> fit_;
};

}  // namespace sphi::solver
