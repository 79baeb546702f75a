#pragma once

#include "solver/base/discretization.hpp"
#include "solver/base/state.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// How fast anything travels among all particles.
struct Signals {
  Box velocities;
  double sound_speed = 0;
  double speed_past_walls = 0;  ///< 0 without walls

  static Signals of(const Fields& fields, const Discretization& setup, const Exchange& exchange);

  /// Only the spread of the velocities counts: the particles move with any common drift.
  double flow_speed() const { return norm(velocities.size()) / 2; }
};

/// The time step, from the largest Fourier symbols of the scheme's own operators on a lattice.
class StepLimit {
 public:
  StepLimit(const Discretization& discretization, double cfl);

  /// Particles along a side of the lattice on which the symbols are measured.
  static int lattice_side(const Method& method) {
    return 2 * static_cast<int>(std::ceil(3 * std::max(method.h_ratio, 2.0)));
  }

  double operator()(const Signals& signals) const;

  /// A step this short means that the run has diverged.
  double collapsed() const { return 1e-3 * at_speed(fluid_.sound_speed); }

  /// The highest frequency of sound, over the sound speed.
  double wavenumber() const { return wavenumber_; }

 private:
  void count_terms(const Discretization& terms);
  double at_speed(double speed) const;

  Fluid fluid_;
  double spacing_;
  double cfl_;
  double wavenumber_ = 0;
  double decay_rate_ = 0;  ///< the fastest, by viscosity, diffusion or damping
  double held_rate_ = 0;   ///< of shifting, and of the other terms that a step holds
};

}  // namespace sphi::solver
