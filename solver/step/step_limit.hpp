#pragma once

#include "solver/base/state.hpp"
#include "solver/space/exchange.hpp"
#include "solver/step/lattice_modes.hpp"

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

/// The time step, from the fastest waves of the scheme's own operators.
class StepLimit {
 public:
  StepLimit(const Discretization& discretization, double cfl);

  double operator()(const Signals& signals) const;

  /// A step this short means that the run has diverged.
  double collapsed() const { return 1e-3 * at_speed(fluid_.sound_speed); }

  /// The highest frequency of sound, over the sound speed.
  double wavenumber() const { return modes_.wavenumber; }

 private:
  double at_speed(double speed) const;

  Fluid fluid_;
  double spacing_;
  double cfl_;
  bool holds_positions_;
  bool takes_eigenvalue_;
  LatticeModes modes_;
};

}  // namespace sphi::solver
