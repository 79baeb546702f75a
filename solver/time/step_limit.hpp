#pragma once

#include "solver/case/settings.hpp"
#include "solver/operators/filter_pair.hpp"
#include "solver/particles/state.hpp"

namespace sphi::solver {

/// The time step, from the largest Fourier symbols of the scheme's own operators on a lattice.
class StepLimit {
 public:
  StepLimit(const Settings& settings, const FilterPair& filters);

  /// Particles along a side of the lattice on which the symbols are measured.
  static int lattice_side(const Method& method) {
    return 2 * static_cast<int>(std::ceil(3 * std::max(method.h_ratio, 2.0)));
  }

  double operator()(const Fields& fields) const;
  /// The step if signals travel between particles at this speed.
  double at_speed(double speed) const;

  /// The highest frequency of sound, over the sound speed.
  double wavenumber() const { return wavenumber_; }

 private:
  Fluid fluid_;
  double cfl_;
  double wavenumber_ = 0;
  double decay_rate_ = 0;  ///< the fastest, by viscosity, diffusion or damping
  double shifting_rate_ = 0;
};

}  // namespace sphi::solver
