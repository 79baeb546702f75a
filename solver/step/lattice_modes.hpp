#pragma once

#include "solver/base/discretization.hpp"

namespace sphi::solver {

/// How fast the small waves of a scheme change, on a periodic lattice at rest. Each figure is the
/// largest among all waves.
struct LatticeModes {
  double wavenumber = 0;  ///< the frequency of sound without any damping, over the sound speed
  double decay_rate = 0;  ///< by viscosity, diffusion or damping
  double eigenvalue = 0;  ///< |λ|, with all of those together
  double held_rate = 0;   ///< of shifting

  /// Particles along a side of that lattice.
  static int side(const Method& method) {
    return 2 * static_cast<int>(std::ceil(3 * std::max(method.h_ratio, 2.0)));
  }

  /// Raises each figure to that of these terms.
  void include(const Discretization& terms);
};

}  // namespace sphi::solver
